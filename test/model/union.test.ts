import * as fc from 'fast-check'
import { beforeAll, expect, test } from 'vitest'
import { mapper, sql } from '../../src/model/index.ts'
import { serve } from '../support/worker.ts'

const NUMBERS = 'with recursive n(i) as (select 1 union all select i + 1 from n where i < 200)'
const SCHEMA = [
  'create table post (id integer primary key, title text, score real, live boolean, at datetime, bytes blob, big integer, any)',
  'create index post_by_date on post (at)',
  'create table note (id integer primary key, post_id integer, "?1 \'" text, "2" text)',
  'create index note_by_post on note (post_id)',
  'create table task (id integer primary key, state text, rank integer)',
  "create index open_tasks on task (rank) where state = 'open'",
  `create table wide (id integer primary key, ${Array.from({ length: 99 }, (_, i) => `c${i}`)})`,
  'create table drifting (id integer primary key, gone text)',
  `${NUMBERS} insert into post select i, printf('%03d', i * 37 % 200), i / 3.0, iif(i % 2, 't', 0),
    iif(i % 50, datetime('2026-01-01', (i * 7 % 200) || ' days'), 1780000000 + i), randomblob(i % 4), 9007199254740993 + i,
    iif(i % 3, '1.0', i) from n`,
  `${NUMBERS} insert into note select i, i % 20, 'a' || (i % 7), iif(i % 2, i, null) from n`,
  `${NUMBERS} insert into task select i, iif(i = 7, 'open', 'done'), i from n`,
  'insert into wide (id) values (1)',
  "insert into drifting values (1, 'here')",
]

const app = serve({ 'worker.ts': 'export default { fetch: () => new Response() }' })
const models = {}
/** The statements of each round trip, as D1 is given them. */
let trips = []

function spy(sql, params = []) {
  const real = () => app.db.prepare(sql).bind(...params)
  const self = {
    sql,
    real,
    bind: (...values) => spy(sql, values),
    raw: (options) => (trips.push([self]), real().raw(options)),
  }
  return self
}

beforeAll(async () => {
  await app.db.batch(SCHEMA.map((sql) => app.db.prepare(sql)))
  const batch = (list) => (trips.push(list), app.db.batch(list.map(({ real }) => real())))
  const made = mapper({ conn: { prepare: spy, batch }, columns: { post: { big: 'bigint' } } })
  for (const name of ['post', 'note', 'task', 'wide', 'drifting'])
    await (models[name] = made.new(name)).describe()
})

/** Runs reads one by one and then together, expects the same answers, and gives the one trip of the latter. */
async function together(...reads) {
  const apart = []
  for (const read of reads) apart.push(await read(models))
  trips = []
  expect(await Promise.all(reads.map((read) => read(models)))).toEqual(apart)
  expect(trips).toHaveLength(1)
  return trips[0]
}

const rowsRead = async (trip) =>
  (await app.db.batch(trip.map(({ real }) => real()))).reduce((sum, { meta }) => sum + meta.rows_read, 0)

const find = ({ post }) => post.find(3)

test('up to five reads that are known are one statement, with the answers that they have apart', async () => {
  const reads = fc.constantFrom(
    (n) => (m) => m.post.find(n),
    (n) => (m) => m.post.findByTitle(`00${n}`, { fields: ['any', 'title'] }),
    (n) => (m) => m.post.findAll('id < ? and live = true', [n], { order: 'title desc' }),
    (n) => (m) => m.post.findAll({ order: 'at desc', count: n % 3, offset: n % 2 }),
    (n) => (m) => m.post.count('score > ? and id in (1, 20, 90)', [n / 2]),
    (n) => (m) => m.note.findAllByPostId(n, { order: 'id desc' }),
    (n) => (m) => m.note.findAll(`"?1 '" = ? and id < ?`, [`a${n % 7}`, n], { order: '"2", id' }),
    () => (m) => m.note.findAll({ fields: ["?1 '"], distinct: true, order: `"?1 '" desc` }),
    () => (m) => m.note.count(),
  )
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(reads, fc.nat(25)), { minLength: 2, maxLength: 5 }), async (list) => {
      expect(await together(...list.map(([read, n]) => read(n)))).toHaveLength(1)
    }),
    { seed: 1, numRuns: 40 },
  )
}, 60_000)

const sixty = ({ note }) => note.count(Array(60).fill('id = ?').join(' or '), Array(60).fill(4))

test.each([
  ['six reads', Array(6).fill(find)],
  ['over 100 values', [sixty, sixty]],
  ['a table of 100 columns', [find, ({ wide }) => wide.find(1)]],
  [
    'a narrow list beside wide rows',
    [
      ({ note }) => note.findAll({ fields: ['id'] }),
      ({ wide }) => wide.find(1, { fields: Array.from({ length: 30 }, (_, i) => `c${i}`) }),
    ],
  ],
])('with %s, the statements stay apart in one batch', async (_, reads) => {
  expect(await together(...reads)).toHaveLength(reads.length)
})

test.each([
  ['an index', ({ note }) => note.findAllByPostId(3, { order: 'id' })],
  ['an index of dates', ({ post }) => post.findAll({ order: 'at desc', count: 5 })],
  ['a partial index', ({ task }) => task.findAllByState('open', { order: 'rank' })],
])('a read that has %s reads no more rows in company than alone', async (_, read) => {
  trips = []
  await find(models)
  await read(models)
  const alone = await rowsRead(trips.flat())
  expect(alone).toBeLessThan(50)
  expect(await rowsRead(await together(find, read))).toBeLessThanOrEqual(alone)
})

test('a row from a union saves just what has changed', async () => {
  const read = ({ note }) => note.find(200)
  await together(find, read)
  const [, row] = await Promise.all([find(models), read(models)])
  await Object.assign(row, { post_id: 99 }).save()
  expect(trips.at(-1)[0].sql).toMatch(/set "post_id" = \?1 where/)
  expect((await read(models)).post_id).toBe(99)
})

test('options that are changed after a read give another query', async () => {
  const options = { fields: ['id'] }
  await models.post.find(1, options)
  options.fields[0] = 'title'
  expect({ ...(await models.post.find(1, options)) }).toEqual({ title: '037' })
  await models.post.count()
  await expect(models.post.count({ count: 1 })).rejects.toThrow('count is not an option')
})

test('a read of a column that has gone fails alone, by the name of its table', async () => {
  const read = ({ drifting }) => drifting.find(1)
  await together(find, read)
  await app.db.prepare('alter table drifting drop column gone').run()
  expect(await Promise.allSettled([find(models), read(models)])).toMatchObject([
    { value: { id: 3 } },
    { reason: { message: expect.stringContaining('no such column: drifting.gone') } },
  ])
})

test('a raw read with no values joins a union once its columns are known, and keeps its order and names', async () => {
  const grouped = () =>
    models.note.query(
      sql`select post_id, count(*), max(id) as "1", post_id from note where id < 200 group by 1 order by 3 desc`,
    )
  const trip = await together(grouped, () => models.post.find(1))
  expect([trip.length, (await grouped()).slice(0, 2)]).toEqual([
    1,
    [
      { post_id: 19, 'count(*)': 10, 1: 199, 'post_id:1': 19 },
      { post_id: 18, 'count(*)': 10, 1: 198, 'post_id:1': 18 },
    ],
  ])
})

test.each([
  ['a star', () => sql`select * from note limit 1`],
  ['a value', () => sql`select id from note where id = ${1}`],
])('a raw read with %s stays apart', async (_, piece) => {
  expect(
    await together(
      () => models.note.query(piece()),
      () => models.post.find(1),
    ),
  ).toHaveLength(2)
})
