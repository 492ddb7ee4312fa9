import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { sqlite } from '../../src/model/drivers/sqlite/index.ts'
import { cache } from '../../src/web/cache/index.ts'
import { rotas, typeErrors, writeApp } from '../support/files.ts'
import { cached, CALL } from './fleet.ts'

describe('on Node, with a driver and no Cache API', () => {
  const DB = sqlite(':memory:')
  let app
  beforeAll(async () => {
    const root = writeApp({
      ...CALL,
      'rotas.config.ts': "export default { prefix: '/blog' }",
      'routes/post/[id=int].ts': cached("() => 'post'"),
      'routes/outer.ts': `import { validate } from 'rotas/validate'
        import { z } from 'zod'
        ${cached('validate({ query: z.object({ n: z.coerce.number() }) }, (web, { query }) => query)')}`,
      'routes/either.ts': `import { cache } from 'rotas/cache'
        const [a, b] = ['a', 'b'].map((who) => cache(() => who))
        export const GET = (web) => (web.request.headers.get('x-who') === 'a' ? a(web) : b(web))`,
      'routes/known/_middleware.ts': `import { visitOf } from '../../../../dist/web/web.js'
        export default (c, next) => {
          Object.assign(visitOf(c.get('web')), JSON.parse(c.req.header('x-visit')))
          return next()
        }`,
      'routes/known/index.ts': `import { visitOf } from '../../../../dist/web/web.js'
        ${cached("(web) => (web.query.late && (visitOf(web).isPersonal = true), 'page')")}`,
      'routes/wrapped.ts': `import { cache } from 'rotas/cache'
        const inner = cache((web, who) => who)
        export const GET = (web) => inner(web, web.request.headers.get('x-who'))`,
    })
    const built = rotas(root, 'build')
    if (built.status !== 0) throw new Error(built.stderr)
    app = (await import(join(root, '.rotas/worker.js'))).default
  })
  // Each driver has a ledger of its own, as each instance of a function has.
  const [here, there] = [{ DB }, { DB: { run: (statements) => DB.run(statements) } }]
  const send = (env, path, init) => app.fetch(new Request(`http://blog.test/blog${path}`, init), env)
  const status = async (...args) => (await send(...args)).headers.get('cache-status')

  test.each(['/post/7', '/blog/post/7'])('%s invalidates a page below a prefix', async (path) => {
    await send(here, '/post/07')
    expect(await status(here, '/post/07')).toBe('Rotas; hit')
    const wrote = await send(there, '/call', { method: 'POST', body: JSON.stringify(['invalidate', path]) })
    const headers = { cookie: wrote.headers.get('set-cookie').split(';')[0] }
    expect(await status(here, '/post/07', { headers })).toMatch(/stored/)
  })

  test('it wraps a validated handler', async () => {
    await send(here, '/outer?n=1')
    const second = await send(here, '/outer?n=1')
    expect([await second.json(), second.headers.get('cache-status')]).toEqual([{ n: 1 }, 'Rotas; hit'])
    expect((await send(here, '/outer?n=x')).status).toBe(400)
  })

  test.each(['/wrapped', '/either'])(
    'what the handler of %s chooses or passes on is in the key',
    async (path) => {
      for (const who of ['a', 'b', 'a'])
        expect(await (await send(here, path, { headers: { 'x-who': who } })).text()).toBe(who)
    },
  )

  test('a visit that is personal shares nothing, and each variant has its own page', async () => {
    const as = (visit, path = '/known') =>
      status(here, path, { headers: { 'x-visit': JSON.stringify(visit) } })
    const seen = []
    for (const visit of [{ isPersonal: true }, {}, { isPersonal: true }, { variant: 'pt' }, {}])
      seen.push(await as(visit))
    seen.push(await as({}, '/known?late=1'))
    const words = seen.map((told) => /personal|stored|hit/.exec(told)?.[0])
    expect(words).toEqual(['personal', 'stored', 'personal', 'stored', 'hit', 'personal'])
  })

  test('an invalidation keeps to its site, unless a job names none', async () => {
    const env = { DB: sqlite(':memory:') }
    const sites = ['one', 'two'].map((site) => ({ env, site }))
    const read = () => Promise.all(sites.map((site) => cache.get(site, 'key')))
    for (const site of sites) await cache.set(site, 'key', site.site)
    await cache.nuke(sites[0])
    expect(await read()).toEqual([undefined, 'two'])
    await cache.invalidate({ env }, 'key')
    expect(await read()).toEqual([undefined, undefined])
  })
})

test.each([
  [60, 'cannot hold 60'],
  [{ ttl: 0 }, 'give a number of seconds above 0'],
  [{ ttl: Number.NaN }, 'give a number of seconds above 0'],
  [{ maxAge: 5 }, 'cannot hold maxAge'],
  [{ tags: 'posts' }, 'tags must be a list'],
  [{ vary: ['accept'] }, 'give an object with headers, cookies, variables'],
  [{ vary: { headers: ['Authorization'] } }, 'cannot vary by the header authorization'],
  [{ vary: { headers: ['a b'] } }, 'cannot vary by the header a b'],
])('the options %j are refused', (options, message) => {
  expect(() => cache(() => '', options)).toThrow(message)
})

test('a method that is not given web says so', async () => {
  await expect(cache.invalidate('/post/7')).rejects.toThrow('take web first')
})

test("a cached handler keeps its route's types", () => {
  const errors = typeErrors({
    'routes/post/[id=int].ts': `import type { Handler } from 'rotas'
      import { cache } from 'rotas/cache'
      export const GET: Handler<'/post/{id}'> = cache(async (web) => web.params.id.toFixed(), {
        tags: (web) => [web.params.id.toFixed()],
      })
      const typed: Handler<'/post/{id}'> = async (web) => {
        await cache.invalidate(web, '/', ['posts'])
        await cache.nuke({ env: web.env })
        return (await cache.get<string>(web, 'key'))?.trim()
      }
      export const ALL = cache(typed, { tags: (web) => [web.params.id.toFixed()] })
      // @ts-expect-error The id is a number.
      export const HEAD: Handler<'/post/{id}'> = cache((web) => web.params.id.trim())
      // @ts-expect-error This handler is for another route.
      export const other: Handler<'/user/{name}'> = cache(typed)`,
  })
  expect(errors).toEqual([])
})
