// The blog's index beside the same page written with Hono, Drizzle and hono/html, on workerd's local D1.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { listFiles } from '../../src/build/files.ts'
import { listMigrations } from '../../src/build/models/migrations.ts'
import { deployed, REPOSITORY } from './bundles.ts'
import { exchange, fetchBody, load } from './load.ts'
import { measure, reportRates } from './measure.ts'
import { withWorkers } from './workerd.ts'

const PEER = 'Hono and Drizzle'
const REQUESTS = 80
const CONNECTIONS = 8
/** A cookie that the cache does not know takes a request past it. */
const UNCACHED = 'Cookie: unknown=1\r\n'

const read = (file: string): string => readFileSync(join(REPOSITORY, file), 'utf8')
const files = [
  'rotas.config.ts',
  ...['routes', 'models', 'migrations', 'vocabulary'].flatMap((folder) => listFiles(REPOSITORY, folder)),
]
const bundles = [
  deployed(Object.fromEntries(files.map((file) => [file, read(file)]))),
  deployed({ 'worker.ts': read('scripts/bench/blog-peer.ts') }),
  deployed({
    'worker.ts':
      "export default { fetch: async (_, { DB }) => new Response(String(await DB.prepare('select 1').raw())) }",
  }),
]

const times = await withWorkers(bundles, async ([blog, peer, floor], server) => {
  const db = await server.getD1Database('DB')
  const statements = [...listMigrations(REPOSITORY), 'scripts/sample.sql'].flatMap((file) =>
    read(file).split(/^(?=create |insert )/im),
  )
  await db.batch(
    statements
      .filter((sql) => /^(?:create|insert)/i.test(sql))
      .map((sql) => db.prepare(sql.replace(/;[^;]*$/, ''))),
  )

  const contender = async (url: URL, headers: string): Promise<() => Promise<void>> => {
    const [body, reference] = [await fetchBody(url, '/', headers), await fetchBody(peer, '/', '')]
    assert.match(body, /The rule of twelfths/)
    assert.deepEqual(body.trim().split(/\s+/), reference.trim().split(/\s+/))
    return () => load(url, [exchange('GET', '/', body, headers)], REQUESTS, CONNECTIONS)
  }
  const contenders = {
    'Rotas, cached': await contender(blog, ''),
    'Rotas, uncached': await contender(blog, UNCACHED),
    [PEER]: await contender(peer, UNCACHED),
    // No page that asks the database can be quicker than this.
    'select 1, and no page': () => load(floor, [exchange('GET', '/', '1')], REQUESTS, CONNECTIONS),
  }
  return measure(contenders, { operations: REQUESTS, rounds: 81, warmUp: 30 })
})
reportRates("The blog's index on workerd", times, PEER)
