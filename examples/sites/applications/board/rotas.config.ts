import type { Config } from 'rotas'

export default { settings: { title: 'Notice board' } } satisfies Config
