import type { Config } from 'rotas'

export default { applications: { board: '/board' } } satisfies Config
