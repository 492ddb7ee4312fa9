import type { Config } from 'rotas'

export default { settings: { days: 30, home: '/' } } satisfies Config
