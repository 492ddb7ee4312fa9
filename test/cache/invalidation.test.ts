import { describe, expect, test, vi } from 'vitest'
import { cached, CALL, fleet } from './fleet.ts'

const HOLD = `if (state.isHeld) state.held++
  while (state.isHeld) await new Promise((resolve) => setTimeout(resolve, 5))`

const all = fleet(
  {
    ...CALL,
    'rotas.config.ts': 'export default { database: { replicas: true } }',
    'migrations/0001.sql': `create table note (id integer primary key, text text);
      with recursive n(i) as (select 1 union all select i + 1 from n where i < 20) insert into note select i, 'old' from n;`,
    'routes/note/_middleware.ts':
      "export default async (c, next) => { await c.get('web').models.note.count(); await next() }",
    'routes/note/[id=int].ts': `${cached(`async (web) => {
        const { text } = await web.models.note.find(web.params.id)
        n()
        ${HOLD}
        return text
      }, { tags: (web) => ['notes', 'note:' + web.params.id] }`)}
      export const POST = async (web) => {
        const note = await web.models.note.find(web.params.id)
        note.text = await web.request.text()
        await note.save()
        await cache.invalidate(web, web.link('/note/{id}', { id: note.id }))
        return 'saved'
      }`,
    'routes/any/[...rest].ts': cached('() => `${n()}`, { ttl: 60 }'),
    'routes/uncached.ts': 'export const GET = async (web) => (await web.models.note.find(9)).text',
    'routes/value/[id=int].ts': `import { cache } from 'rotas/cache'
      export const GET = async (web) => {
        const { models, params } = web
        let text = await cache.get(web, 'value:' + params.id)
        if (text !== undefined) return 'kept ' + text
        text = (await models.note.find(params.id)).text
        ${HOLD}
        await cache.set(web, 'value:' + params.id, text, { tags: ['note:' + params.id] })
        return 'made ' + text
      }`,
  },
  {
    a: {},
    b: { isAlone: true, build: '.two' },
    twin: {},
    next: { build: '.two' },
    bare: { hasDatabase: false },
  },
)
const { a, b, twin, next, bare } = all

const edit = (id, text) => all.db.prepare('update note set text = ? where id = ?').bind(text, id).run()
const how = async (worker, ...args) => (await worker.get(...args)).how
const result = async (worker, ...args) => (await worker.call(...args)).json()
const CHECK = { 'cache-control': 'no-cache' }

async function warm(worker, ...paths) {
  for (const path of paths) {
    await worker.get(path, CHECK)
    expect(await how(worker, path)).toBe('hit')
  }
}

/** Runs `meanwhile` when the request has read the database and has yet to store anything. */
async function during(worker, path, meanwhile) {
  await worker.state({ isHeld: true, held: 0 })
  const pending = worker.get(path)
  await vi.waitFor(async () => expect((await worker.state()).held).toBe(1), 10_000)
  await meanwhile()
  await worker.state({ isHeld: false })
  return pending
}

describe('two Workers that share one D1 and nothing else', () => {
  test('the writer sees its write at once on either, and everyone within five seconds', async () => {
    await warm(a, '/note/1')
    await warm(b, '/note/1', '/note/1?other')
    const saved = await a.fetch('/note/1', { method: 'POST', body: 'new' })
    expect((await a.get('/note/1')).text).toBe('new')
    expect(await b.get('/note/1')).toMatchObject({ text: 'old', how: 'hit' })
    await b.state({ seconds: 5 })
    expect((await b.get('/note/1')).text).toBe('new')

    await a.fetch('/note/1', { method: 'POST', body: 'newer' })
    const cookies = saved.headers.getSetCookie()
    expect(cookies).toContainEqual(expect.stringMatching(/^rotas_wrote=1; Max-Age=10; Path=\/; HttpOnly/))
    const cookie = cookies.map((line) => line.split(';')[0]).join('; ')
    expect(await b.get('/note/1', { cookie })).toMatchObject({ text: 'newer', how: 'stored' })
    expect((await b.get('/note/1?other')).text).toBe('newer')
  })

  test('a tag takes the pages that have it, and nuke takes all, from a job too', async () => {
    await warm(b, '/note/2', '/note/3', '/any/x')
    const after = async (...args) => {
      expect(await result(a, ...args)).toEqual({})
      await b.state({ seconds: 5 })
      return [await how(b, '/note/2'), await how(b, '/note/3'), await how(b, '/any/x')]
    }
    expect(await after('invalidate', 'note:2')).toEqual(['stored', 'hit', 'hit'])
    expect(await after('env.invalidate', 'notes')).toEqual(['stored', 'stored', 'hit'])
    expect(await after('invalidate', ['/any/x'], 'note:3')).toEqual(['hit', 'stored', 'stored'])
    expect(await after('invalidate', [])).toEqual(['hit', 'hit', 'hit'])
    expect(await after('nuke')).toEqual(['stored', 'stored', 'stored'])
    expect(await after('env.nuke')).toEqual(['stored', 'stored', 'stored'])
  })

  test.each([
    ['before it is stored', 4, () => b.get('/any/x', CHECK)],
    ['only afterwards', 5, () => {}],
  ])('a render that an invalidation overtakes is not fresh, if that is learnt %s', async (_, id, learn) => {
    const late = await during(b, `/note/${id}`, async () => {
      await a.fetch(`/note/${id}`, { method: 'POST', body: 'new' })
      await learn()
    })
    expect(late.text).toBe('old')
    expect((await b.get(`/note/${id}`, CHECK)).text).toBe('new')
  })

  test('a clock that is a day ahead, or is set back, changes nothing', async () => {
    await b.state({ seconds: 86_400 })
    await warm(b, '/note/6')
    await a.fetch('/note/6', { method: 'POST', body: 'new' })
    await b.state({ seconds: -86_400 })
    expect((await b.get('/note/6')).text).toBe('new')
  })

  test('a hit costs no query, and a busy isolate renews its knowledge without waiting', async () => {
    await warm(b, '/any/quiet')
    const { queries } = await b.state()
    for (let i = 0; i < 5; i++) await b.get('/any/quiet')
    expect((await b.state()).queries).toBe(queries)
    await a.call('invalidate', '/any/quiet')
    await b.state({ seconds: 3 })
    expect(await how(b, '/any/quiet')).toBe('hit')
    await vi.waitFor(async () => expect(await how(b, '/any/quiet')).toBe('stored'), 10_000)
    expect((await b.state()).queries).toBe(queries + 1)
  })

  test('with the database down, nothing is served beyond the bound, and invalidating says so', async () => {
    await warm(b, '/any/down')
    await b.state({ isDown: true, seconds: 4 })
    expect(await how(b, '/any/down')).toBe('hit')
    await b.state({ seconds: 1 })
    expect(await b.get('/any/down')).toMatchObject({ status: 200, how: 'database unavailable' })
    expect((await result(b, 'nuke')).error).toMatch(/could not record an invalidation.*overloaded/)
    await b.state({ isDown: false, seconds: 1 })
    expect(await how(b, '/any/down')).toBe('hit')
  })

  test('the table stays bounded, and what it forgets is still invalid', async () => {
    await warm(b, '/any/forgotten')
    await a.call('invalidate', '/any/forgotten')
    const tags = (round) => Array.from({ length: 400 }, (_, i) => `tag ${round} ${i}`)
    for (let round = 0; round < 6; round++) await a.call('invalidate', tags(round))
    const names = (await all.db.prepare('select name from _rotas_cache_names').raw()).flat()
    expect(names).toHaveLength(800)
    expect(names).not.toContain(' /any/forgotten')
    expect(await how(b, '/any/forgotten', CHECK)).toBe('stored')
    await a.call('invalidate', tags('last'))
    expect(await how(b, '/any/forgotten', CHECK)).toBe('hit')
  })

  test('dropping the tables drops the pages', async () => {
    await warm(b, '/any/dropped')
    await all.db.exec('drop table _rotas_cache; drop table _rotas_cache_names')
    expect(await how(b, '/any/dropped', CHECK)).toBe('stored')
    await a.call('invalidate', '/any/dropped')
    expect(await how(b, '/any/dropped', CHECK)).toBe('stored')
  })
})

test.each([
  ['/note/007', '/note/7'],
  ['/any/%61%c3%a4?x=1', '/any/aä'],
  ['/any/q?a', '/any/q?b#c'],
  ['http://other.test/any/host', '/any/host'],
  ['/any/whole', 'https://www.blog.test/any/whole'],
  [`/any/${'long'.repeat(200)}`, `/any/${'long'.repeat(200)}`],
  ['/any/\'"%00%ff', '/any/\'"%00%ff'],
])('the page %#, however it was spelt, goes with its path', async (asked, path) => {
  await warm(a, asked, '/any/bystander')
  await b.call('invalidate', path)
  expect([await how(a, asked, CHECK), await how(a, '/any/bystander')]).toEqual(['stored', 'hit'])
})

test('what is stored comes from the primary, though the replica lags', async () => {
  await edit(9, 'new')
  expect((await a.get('/uncached')).text).toBe('old')
  expect(await a.get('/note/9')).toMatchObject({ text: 'new', how: 'stored' })
  expect((await a.get('/value/9')).text).toBe('made new')
})

test('the Cache API serves other isolates of a deployment until an invalidation, and no other deployment', async () => {
  await warm(a, '/any/shared')
  const { text } = await a.get('/any/shared')
  await vi.waitFor(async () => expect(await how(twin, '/any/shared', CHECK, 'HEAD')).toBe('hit'))
  expect((await twin.get('/any/shared')).text).toBe(text)
  expect((await twin.state()).renders).toBe(0)
  expect(await how(next, '/any/shared')).toBe('stored')
  await b.call('invalidate', '/any/shared')
  expect(await how(twin, '/any/shared', CHECK)).toBe('stored')
})

describe('values', () => {
  test('set replaces a value everywhere, and tags and expiry apply', async () => {
    await a.call('set', 'k', { list: [1, 'é', null] }, { ttl: 30, tags: ['t'] })
    expect(await result(a, 'get', 'k')).toEqual({ value: { list: [1, 'é', null] } })
    await b.call('env.set', 'k', null, { ttl: 30, tags: ['t'] })
    await a.state({ seconds: 5 })
    expect([await result(a, 'get', 'k'), await result(b, 'get', 'k')]).toEqual([{}, { value: null }])
    await b.call('invalidate', 't')
    expect(await result(b, 'get', 'k')).toEqual({})
    await b.call('set', 'k', 1, { ttl: 30 })
    await b.state({ seconds: 30 })
    expect(await result(b, 'get', 'k')).toEqual({})
  })

  test('filling a miss writes nothing, and does not outlive an invalidation that came between', async () => {
    const first = await during(b, '/value/10', async () => {
      await edit(10, 'new')
      await b.call('invalidate', 'note:10')
    })
    expect([first.text, first.headers.get('set-cookie')]).toEqual(['made old', null])
    expect([(await b.get('/value/10')).text, (await b.get('/value/10')).text]).toEqual([
      'made new',
      'kept new',
    ])
  })

  test.each([
    [['invalidate'], 'needs a path or a tag'],
    [['invalidate', null], 'type null as a path, tag or key'],
    [['get', ''], 'an empty string'],
    [['set', 'k'], 'is not JSON'],
    [['set', 'k', 1, { ttl: '5' }], 'give a number of seconds'],
    [['set', 'k', 1, { tag: 'a' }], 'cannot hold tag'],
    [['set', 'k', 1, { tags: 'a' }], 'must be a list'],
  ])('%j is refused', async (args, message) => {
    expect((await result(a, ...args)).error).toContain(message)
  })
})

test('with no database pages expire, and invalidating fails clearly', async () => {
  await warm(bare, '/any/bare')
  for (const args of [['invalidate', '/any/bare'], ['nuke']])
    expect((await result(bare, ...args)).error).toContain('add [[d1_databases]]')
  await bare.state({ seconds: 59 })
  expect(await how(bare, '/any/bare')).toBe('hit')
  await bare.state({ seconds: 1 })
  expect(await how(bare, '/any/bare')).toBe('stored')
})
