import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll } from 'vitest'
import { createTestHarness } from 'wrangler'
import { rotas, write, writeApp } from './files.ts'

/** Wrangler's settings for a test's app, which has a D1 binding, with more tables after them. */
export function wranglerToml(more = '', main = '.rotas/worker.js') {
  return `name = "test"
main = "${main}"
compatibility_date = "2026-12-01"

[[d1_databases]]
binding = "DB"
database_name = "test"

${more}
`
}

/**
 * Runs an app on workerd, with a fresh and migrated D1, for the tests of the enclosing block. `files` is
 * built with `rotas build` if it has routes/; otherwise its `worker.ts` is the whole Worker.
 */
export function serve(files, prepare = async () => {}, beforeBuild = () => {}) {
  let server
  const app = {
    root: undefined,
    origin: undefined,
    worker: () => server.getWorker(),
    /** The real D1 binding. */
    db: undefined,
    /** Sends a request over HTTP. Redirects are not followed. */
    fetch: (path, init) => fetch(app.origin + path, { redirect: 'manual', ...init }),
    text: async (path, init) => (await app.fetch(path, init)).text(),
    json: async (path, init) => (await app.fetch(path, init)).json(),
    logs: () => server.getLogs().map(({ message }) => message),
    /** The errors that Rotas has logged, each parsed from its line. */
    errors: () => app.logs().flatMap((line) => (line.startsWith('{"level"') ? JSON.parse(line) : [])),
  }

  beforeAll(async () => {
    const root = (app.root = writeApp(typeof files === 'function' ? files() : files))
    beforeBuild(root)
    const standsAlone = !existsSync(join(root, 'routes'))
    if (!existsSync(join(root, 'wrangler.toml'))) {
      write(root, { 'wrangler.toml': wranglerToml('', standsAlone ? 'worker.ts' : undefined) })
    }
    const built = standsAlone ? undefined : rotas(root, 'build')
    if (built && built.status !== 0) throw new Error(built.stderr)
    server = createTestHarness({ root, workers: [{ configPath: join(root, 'wrangler.toml') }] })
    app.origin = (await server.listen()).url.origin
    if (existsSync(join(root, 'migrations'))) await server.getWorker().applyD1Migrations('DB')
    app.db = (await server.getWorker().getEnv()).DB
    await prepare(app)
  })
  afterAll(() => server?.close())
  return app
}

/** What `fetch` needs to post a form. */
export function form(fields) {
  return { method: 'POST', body: new URLSearchParams(fields) }
}
