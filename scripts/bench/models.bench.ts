// The mapper beside Drizzle, Kysely and hand-written calls, all in one Worker on workerd's local D1.
import { deepStrictEqual } from 'node:assert'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { build } from 'esbuild'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { describeTable } from '../../src/build/models/describe.ts'
import { applyFormat } from '../../src/model/formats.ts'
import type { TableMeta } from '../../src/model/schema.ts'
import { measure, report } from './measure.ts'
import type { Order, Outcome } from './models-worker.ts'

const CONTENDERS = ['Rotas', 'Rotas, datetime', 'Rotas, epoch', 'Drizzle', 'Kysely', 'by hand']

const NUMBERS = 'with recursive n(i) as (select 1 union all select i + 1 from n where i < 1000)'

function tablesOf(prefix: string, dateType: string, dateFunction: string): string[] {
  const columns = `id integer primary key, title text not null, views integer not null, live boolean not null, published_at ${dateType} not null`
  return [
    `create table ${prefix}post (${columns})`,
    `create table ${prefix}draft (${columns})`,
    `create table ${prefix}comment (id integer primary key, post_id integer, body text)`,
    `create index ${prefix}post_by_date on ${prefix}post (published_at)`,
    `create index ${prefix}comment_by_post on ${prefix}comment (post_id)`,
    `${NUMBERS} insert into ${prefix}post select i, 'Post ' || i, i * 7, i % 2, ${dateFunction}('2020-01-01', i || ' days') from n`,
    `${NUMBERS} insert into ${prefix}comment select i, i % 100 + 1, 'Comment ' || i from n`,
  ]
}

const SETUP = [...tablesOf('', 'datetime', 'datetime'), ...tablesOf('epoch_', 'integer', 'unixepoch')]

function post(id: number): object {
  const published_at = new Date(Date.UTC(2020, 0, 1 + id)).toISOString()
  return { id, title: `Post ${id}`, views: id * 7, live: id % 2 === 1, published_at }
}

const COMMENTS = Array.from({ length: 10 }, (_, i) => ({
  id: i * 100 + 100,
  post_id: 1,
  body: `Comment ${i * 100 + 100}`,
}))

const JOBS: [job: Order['job'], title: string, repeat: number, rounds: number, answer: unknown][] = [
  ['find', 'Find by id', 10, 201, post(1)],
  ['read', 'Read 1,000 rows', 3, 101, [1000, post(1), post(1000)]],
  ['page', 'A page of four reads', 10, 151, [post(1), COMMENTS, [1000, 999, 998, 997, 996].map(post), 1000]],
  ['insert', 'Insert 10,000 rows', 1, 7, [{ n: 10_000, views: 49_995_000, live: 5000 }]],
]

function describeTables(format?: 'datetime' | 'epoch'): TableMeta[] {
  const prefix = format === 'epoch' ? 'epoch_' : ''
  const database = new DatabaseSync(':memory:')
  database.exec(SETUP.join(';'))
  const tables = ['post', 'draft', 'comment'].map((name) => describeTable(database, prefix + name))
  database.close()
  if (!format) return tables
  for (const meta of tables.slice(0, 2)) {
    applyFormat(meta, 'published_at', format)
    applyFormat(meta, 'live', 'boolean')
  }
  return tables
}

const TABLES = {
  plain: describeTables(),
  datetime: describeTables('datetime'),
  epoch: describeTables('epoch'),
}
const { outputFiles } = await build({
  entryPoints: [join(import.meta.dirname, 'models-worker.ts')],
  bundle: true,
  format: 'esm',
  write: false,
})
const server = new Miniflare(
  convertV4MiniflareOptions({
    modules: true,
    script: outputFiles[0].text,
    compatibilityDate: '2026-12-01',
    d1Databases: ['DB'],
    bindings: JSON.parse(JSON.stringify({ TABLES })),
    cf: false,
  }),
)

try {
  const db = await server.getD1Database('DB')
  await db.batch(SETUP.map((sql) => db.prepare(sql)))
  const url = await server.ready
  for (const delay of [0, 10]) {
    for (const [job, title, most, rounds, expected] of JOBS) {
      const repeat = delay ? 1 : most
      const names = job === 'page' ? [...CONTENDERS, 'by hand, union'] : CONTENDERS
      const trips = new Map<string, number>()
      const run = async (contender: string): Promise<void> => {
        const body = JSON.stringify({ contender, job, repeat, delay } satisfies Order)
        const outcome = (await (await fetch(url, { method: 'POST', body })).json()) as Outcome
        deepStrictEqual(outcome.answer, expected)
        trips.set(contender, outcome.trips)
      }
      const times = await measure(Object.fromEntries(names.map((name) => [name, () => run(name)])), {
        operations: repeat,
        rounds: delay ? Math.min(rounds, 41) : rounds,
        warmUp: delay ? 0 : Math.ceil(rounds / 6),
      })
      report(
        delay ? `${title}, with ${delay} ms added to each trip` : title,
        times,
        'by hand',
        job === 'insert' ? 'ms' : 'µs',
      )
      console.log(`  round trips: ${names.map((name) => `${name} ${trips.get(name)}`).join('; ')}`)
    }
  }
} finally {
  await server.dispose()
}
