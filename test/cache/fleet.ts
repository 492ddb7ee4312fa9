import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll } from 'vitest'
import { createTestHarness } from 'wrangler'
import { rotas, write, writeApp } from '../support/files.ts'

/**
 * Stands in front of an app, so that a test can move its clock, break its database and count its queries.
 * Sessions go to a second database, which plays a replica that never catches up.
 */
const front = (build, isAlone) => `import app from './${build}/worker.js'
${isAlone ? "Object.defineProperty(globalThis, 'caches', { value: undefined })" : ''}
const state = (globalThis.state = { clock: 1.8e12, isDown: false, queries: 0, renders: 0, isHeld: false, held: 0 })
Date.now = () => state.clock
const wrap = (env) => ({
  prepare(sql) {
    state.queries++
    if (state.isDown) throw new Error('D1_ERROR: D1 DB is overloaded')
    return env.DB.prepare(sql)
  },
  batch: (statements) => env.DB.batch(statements),
  withSession: (start) => (start === 'first-primary' ? env.DB : env.REPLICA).withSession(start),
})
let DB
export default {
  async fetch(request, env, ctx) {
    if (!request.url.endsWith('/state')) return app.fetch(request, { DB: env.DB && (DB ??= wrap(env)) }, ctx)
    const { seconds = 0, ...changes } = await request.json()
    state.clock += seconds * 1000
    return Response.json(Object.assign(state, changes))
  },
}`

const database = (binding) =>
  `[[d1_databases]]\nbinding = "${binding}"\ndatabase_name = "${binding}"\ndatabase_id = "${binding}"\n`

/**
 * Runs an app as several Workers on workerd, each with a clock of its own that moves only when told to.
 * Those with the same `build` are one deployment. One that `isAlone` has no Cache API.
 */
export function fleet(files, members) {
  let server
  const workers = { db: undefined }
  for (const name of Object.keys(members)) {
    const fetch = (path, init) =>
      server.getWorker(name).fetch(new URL(path, 'http://blog.test').href, { redirect: 'manual', ...init })
    workers[name] = {
      fetch,
      async get(path, headers = {}, method = 'GET') {
        const response = await fetch(path, { headers, method })
        const told = response.headers.get('cache-status') ?? ''
        const how = /detail="(.*)"/.exec(told)?.[1] ?? told.split('; ').at(-1)
        return { how, text: await response.text(), status: response.status, headers: response.headers }
      },
      call: (...args) => fetch('/call', { method: 'POST', body: JSON.stringify(args) }),
      state: async (changes = {}) =>
        (await fetch('/state', { method: 'POST', body: JSON.stringify(changes) })).json(),
    }
  }

  beforeAll(async () => {
    const root = writeApp(files)
    for (const build of new Set(Object.values(members).map(({ build = '.one' }) => build))) {
      const built = rotas(root, 'build')
      if (built.status !== 0) throw new Error(built.stderr)
      cpSync(join(root, '.rotas'), join(root, build), { recursive: true })
    }
    for (const [name, { build = '.one', isAlone, hasDatabase = true }] of Object.entries(members)) {
      const bindings = hasDatabase ? database('DB') + database('REPLICA') : ''
      write(root, {
        [`${name}.js`]: front(build, isAlone),
        [`${name}.toml`]: `name = "${name}"\nmain = "${name}.js"\ncompatibility_date = "2026-12-01"\n${bindings}`,
      })
    }
    const configs = Object.keys(members).map((name) => ({ configPath: join(root, `${name}.toml`) }))
    server = createTestHarness({ root, workers: configs })
    await server.listen()
    if (Object.keys(files).some((file) => file.startsWith('migrations/')))
      for (const binding of ['DB', 'REPLICA']) await server.getWorker().applyD1Migrations(binding)
    workers.db = (await server.getWorker().getEnv()).DB
  })
  afterAll(() => server?.close())
  return workers
}

/** A route file whose GET is `cache(...)` of this source. `n()` counts a render. */
export const cached = (source) => `import { cache } from 'rotas/cache'
const n = () => ++globalThis.state.renders
export const GET = cache(${source})`

/** The route that a Worker's `call` reaches. A method that starts with `env.` is called as from a job. */
export const CALL = {
  'routes/call.ts': `import { cache } from 'rotas/cache'
    export const POST = async (web) => {
      const [method, ...args] = await web.request.json()
      const caller = method.startsWith('env.') ? { env: web.env } : web
      try {
        return { value: await cache[method.replace('env.', '')](caller, ...args) }
      } catch (error) {
        return { error: error.message }
      }
    }`,
}
