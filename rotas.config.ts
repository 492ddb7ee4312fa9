import type { Config } from 'rotas'

export default {
  languages: ['en-GB', 'fr'],
  applications: { people: { prefix: '/account', settings: { home: '/editor' } } },
} satisfies Config
