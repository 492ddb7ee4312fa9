import type { Config } from 'rotas'

export default { applications: { bank: '/bank', people: '/account' } } satisfies Config
