import { serve } from 'srvx'

/** Serves on a free port, tells the test which, and ends with the test. */
export async function listen(fetch) {
  const server = serve({ fetch, hostname: '127.0.0.1', port: 0, silent: true, gracefulShutdown: false })
  await server.ready()
  process.send(server.url)
  process.on('disconnect', () => process.exit())
}
