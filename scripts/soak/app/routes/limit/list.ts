import type { Handler } from 'rotas'

export const path = '/limit/list{/items*}/end'

export const GET: Handler = (web) => ({ length: (web.params.items as string[]).join('/').length })
