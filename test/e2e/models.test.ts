import { describe, expect, test } from 'vitest'
import { serve } from '../support/worker.ts'

describe('an app with settings', () => {
  const app = serve({
    'rotas.config.ts': `export default {
      database: { tablePrefix: 'shop_', logging: true, columns: { item: { added: 'epoch', live: 'boolean' } } },
    }`,
    'migrations/1.sql': `
      create table shop_maker (id integer primary key, name text);
      create table shop_item (id integer primary key, maker integer references shop_maker, added integer, live integer) strict;
      create table other (id integer primary key);`,
    'models/product.ts': `import { belongsTo, model } from 'rotas/model'
      export default model('item', { madeBy: belongsTo('maker'), label() { return 'Item ' + this.id } })`,
    'routes/index.ts': `import { atomic } from 'rotas/model'
      export const POST = ({ models }) => atomic((unit) => {
        const maker = unit.save(models.maker.new({ name: 'Ash' }))
        return unit.save(models.product.new({ maker, added: new Date(86400000), live: true }))
      })
      export const GET = ({ models }) => ({ items: models.item.findAllByLive(true, { include: ['madeBy'] }) })`,
    'routes/index.op': '$items[[$label by $madeBy|name]]',
    'routes/page.ts':
      'export const GET = ({ models, query }) => models.item.findPage({ count: 1, after: query.after })',
    'routes/other.ts':
      'export const GET = ({ models }) => { try { models.other } catch (error) { return error.message } }',
  })

  test("has its prefix, formats and logging, and a model under its file's name too", async () => {
    await app.fetch('/', { method: 'POST' })
    expect(await app.db.prepare('select * from shop_item').raw()).toEqual([[1, 1, 86400, 1]])
    expect(await app.text('/')).toBe('Item 1 by Ash')
    await expect
      .poll(() => app.logs().join('\n'))
      .toContain('select * from "shop_item" where "shop_item"."live" = ?1;')
  })

  test('answers a bad cursor with 400', async () => {
    expect([(await app.fetch('/page')).status, (await app.fetch('/page?after=x')).status]).toEqual([200, 400])
  })

  test('names the table that an unknown model would need', async () => {
    expect(await app.text('/other')).toBe(
      'The model other needs a table called shop_other, and migrations/ makes none',
    )
  })
})

describe('a mapper at module scope', () => {
  const app = serve({
    'migrations/1.sql': 'create table n (id integer primary key); insert into n values (1), (2), (3);',
    'worker.ts': `
      import { env } from 'cloudflare:workers'
      import { mapper } from 'rotas/model'
      const batches = []
      const conn = {
        prepare: (sql) => ({
          bind(...values) {
            if (sql.includes('union all')) batches.push(values)
            return env.DB.prepare(sql).bind(...values)
          },
        }),
        batch(statements) {
          batches.push(statements.map(({ params }) => params[0]))
          return env.DB.batch(statements)
        },
      }
      const numbers = mapper({ conn }).new('n')
      export default {
        async fetch({ url }) {
          const mine = Number(new URL(url).pathname.slice(1))
          if (!mine) return Response.json(batches.filter(([first]) => first !== 'n'))
          await numbers.describe()
          return Response.json(await Promise.all([numbers.count('id < ?', [mine]), numbers.count('id >= ?', [mine])]))
        },
      }`,
  })

  test("serves concurrent requests, and no batch holds two requests' reads", async () => {
    const numbers = Array.from({ length: 60 }, (_, i) => i + 1)
    const answers = await Promise.all(numbers.map((n) => app.json(`/${n}`)))
    expect(answers).toEqual(numbers.map((n) => [Math.min(n - 1, 3), Math.max(4 - n, 0)]))
    expect((await app.json('/')).sort(([a], [b]) => a - b)).toEqual(numbers.map((n) => [n, n]))
  })
})

describe('with replicas', () => {
  const TABLE = 'create table note (id integer primary key, text text)'
  const app = serve({
    'rotas.config.ts': 'export default { database: { replicas: true } }',
    'migrations/1.sql': `${TABLE};`,
    'routes/index.ts': `
      export const GET = (web) => ({ notes: web.models.note.count() })
      export const POST = async (web) => {
        web.setCookie('own', '1')
        await web.models.note.new().save()
        await web.models.note.new().save()
        return web.redirect('/', 303)
      }`,
    'wrangler.toml': `name = "test"
      main = "lagging.ts"
      compatibility_date = "2026-12-01"
      d1_databases = [{ binding = "DB", database_name = "a" }, { binding = "REPLICA", database_name = "b" }]`,
    // A second database that no write reaches is a replica that lags for ever.
    'lagging.ts': `
      import app from './.rotas/worker.js'
      export default {
        async fetch(request, { DB, REPLICA }, context) {
          await REPLICA.exec('${TABLE.replace('table', 'table if not exists')}')
          let start
          const withSession = (given) => ((start = given) === 'first-unconstrained' ? REPLICA : DB).withSession(given)
          const response = await app.fetch(request, { DB: { withSession } }, context)
          response.headers.set('x-start', start)
          return response
        },
      }`,
  })
  const get = async (cookie) => {
    const response = await app.fetch('/', { headers: cookie ? { cookie } : {} })
    return [(await response.json()).notes, response.headers.get('x-start'), response.headers.getSetCookie()]
  }

  test('the client that wrote sees its write, while others read the replica and get no cookie', async () => {
    const { headers } = await app.fetch('/', { method: 'POST' })
    expect(headers.get('x-start')).toBe('first-primary')
    expect(headers.getSetCookie()).toEqual([
      expect.stringMatching(/^own=1/),
      expect.stringMatching(/^rotas_bookmark=[\da-f-]+; Max-Age=600; Path=\/; HttpOnly/),
    ])
    const [cookie] = headers.getSetCookie()[1].split(';')
    expect(await Promise.all([get(cookie), get(), get('rotas_bookmark=first-unconstrained')])).toEqual([
      [2, cookie.split('=')[1], []],
      [0, 'first-unconstrained', []],
      [2, 'first-primary', []],
    ])
  })
})

describe('a long table with an index on its dates', () => {
  const app = serve({
    'migrations/1.sql': `
      create table event (id integer primary key, at datetime);
      create index event_by_date on event (at);
      with recursive n(i) as (select 1 union all select i + 1 from n where i < 3000)
      insert into event select i, datetime('2020-01-01', i || ' days') from n;`,
    'routes/[query].ts': `
      import { mapper } from 'rotas/model'
      const [from, to] = [new Date('2024-01-01'), new Date('2024-01-08')]
      const queries = {
        newest: (events) => events.findAll({ order: 'at desc', count: 7 }),
        oldest: (events) => events.findAll('at is not null', { order: 'at, id', count: 7 }),
        week: (events) => events.findAll('at >= ? and at < ?', [from, to], { order: 'at desc' }),
        since: (events) => events.findAll('at >= ?', [from], { order: 'at', count: 7 }),
        latest: (events) => events.findAll('at >= ?', [new Date('2028-03-13')], { order: 'at desc', count: 20 }),
        firstOfWeek: (events) => events.findAll('at >= ? and at < ?', [from, to], { order: 'at', count: 20 }),
        async forward(events) {
          const { next } = await events.findPage('at > ?', [new Date(0)], { order: 'at', count: 1500 })
          return (await events.findPage('at > ?', [new Date(0)], { order: 'at', count: 7, after: next })).rows
        },
        async page(events) {
          const { next } = await events.findPage({ order: 'at desc', count: 1500 })
          return (await events.findPage({ order: 'at desc', count: 7, after: next })).rows
        },
      }
      export async function GET({ env, params }) {
        let last
        const rows = await queries[params.query](mapper({ conn: env.DB, logging: (each) => (last = each) }).new('event'))
        return [rows.length, (await env.DB.prepare(last.sql).bind(...last.params).all()).meta.rows_read]
      }`,
  })

  test.each(['newest', 'oldest', 'week', 'since', 'latest', 'firstOfWeek', 'forward', 'page'])(
    'has few of its rows read for the query %s',
    async (query) => {
      const [found, read] = await app.json(`/${query}`)
      expect(found).toBe(7)
      expect(read).toBeLessThan(60)
    },
  )
})
