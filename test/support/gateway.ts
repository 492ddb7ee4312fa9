import { stringify } from 'smol-toml'
import { serve } from './worker.ts'

export const SECRET = 'a-secret-that-only-these-tests-use'

/** The gateway as a user deploys it, on workerd with a fresh D1. `files` may add migrations. */
export function serveGateway(files = {}, vars = { ROTAS_GATEWAY_SECRET: SECRET }) {
  const settings = {
    name: 'gateway',
    main: 'worker.ts',
    compatibility_date: '2026-12-01',
    d1_databases: [{ binding: 'DB', database_name: 'test' }],
    vars,
  }
  return serve(
    {
      ...files,
      'worker.ts': "export { default } from 'rotas/gateway'",
      'wrangler.toml': stringify(settings),
    },
    async (app) => {
      const response = await app.fetch('/')
      await response.body?.cancel()
      app.url = response.url
    },
  )
}
