import { Rotas } from 'rotas/router'

export const hello = Rotas()

hello.GET['/hello'] = () => 'Hello, World'
hello.GET['/hello{/name}'] = (params) => `Hello, ${params.name}`
