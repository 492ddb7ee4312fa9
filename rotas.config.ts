import type { Config } from 'rotas'

export default {
  applications: { people: { prefix: '/account', settings: { home: '/editor' } } },
} satisfies Config
