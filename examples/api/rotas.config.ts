import type { Config } from 'rotas'

export default { prefix: '/v1' } satisfies Config
