import type { Config } from 'rotas'

export default {
  database: { columns: { post: { published_at: 'datetime' } } },
  languages: ['en-GB', 'fr'],
  applications: { people: { prefix: '/account', settings: { home: '/editor' } } },
} satisfies Config
