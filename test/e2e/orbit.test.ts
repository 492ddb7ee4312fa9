import { describe, expect, test } from 'vitest'
import { filesIn } from '../support/repository.ts'
import { form, serve, wranglerToml } from '../support/worker.ts'

describe('examples/orbit-hello', () => {
  const app = serve(filesIn('examples/orbit-hello', '.'))

  test.each([
    ['/', '<p class="hello">Hello World!</p>'],
    ['/index?utm_source=x', '<p class="hello">Hello World!</p>'],
    ['/say/Ann?greeting=<Hi>', '<p>&lt;Hi&gt; Ann!</p>'],
    ['/say/Ann1', 'Not Found'],
    ['/x/say/Ann', 'Not Found'],
  ])('%s has %s', async (path, text) => {
    expect(await app.text(path)).toContain(text)
  })
})

describe('an app in one file', () => {
  const app = serve({
    'wrangler.toml': wranglerToml(
      '[assets]\ndirectory = "public"\nbinding = "ASSETS"\nrun_worker_first = true',
      'worker.ts',
    ),
    'public/images/a.svg': 'picture',
    'public/other.txt': 'unlisted',
    'migrations/0001.sql': 'create table todo_item (id integer primary key, title text);',
    'worker.ts': `
      import { orbit, reparse } from 'rotas'
      import { cache } from 'rotas/cache'
      import { mapper } from 'rotas/model'
      import { pattern } from 'rotas/router'
      const app = orbit({ prefix: '/app', limits: { body: 100 }, mapper: mapper({ tablePrefix: 'todo_' }) })
      const items = app.model('item', { shout() { return this.title.toUpperCase() } })
      app.use(async (c, next) => { await next(); c.header('x-used', '1') })
      app.dispatchGet((web, ...captures) => captures, '/sum/(%d+)/(.+)', '/none', pattern('/file/:name.:ext'))
      app.dispatchGet((web, { id }) => (id === 'skip' ? reparse : items.find(Number(id)).then((item) => item.shout())), '/item/{id}')
      app.dispatchGet(() => 'skipped', '/item/skip')
      app.dispatchPost(async (web) => {
        const item = web.models.item.new(await web.input())
        await item.save()
        return web.redirect(web.link('/item/{id}', { id: item.id }), 303)
      }, '/item')
      app.dispatchPut((web) => web.method, '/verb').dispatchDelete((web) => web.method, '/verb')
      let made = 0
      app.dispatchGet(cache(() => String(++made)), '/cached')
      app.dispatchStatic('/images/.+')
      app.dispatchFetch(async (request, env) => Response.json([request.method, await request.text(), 'DB' in env]), '/raw/{+rest}')
      app.notFound = (web) => 'No ' + web.pathInfo
      app.serverError = (web) => 'Sorry: ' + web.error.name
      export default app`,
  })

  test.each([
    ['GET', '/sum/1/a%20b', 200, '["1","a b"]'],
    ['GET', '/none', 200, '[]'],
    ['GET', '/file/a.b', 200, '[{"name":"a","ext":"b"}]'],
    ['GET', '/item/skip', 200, 'skipped'],
    ['HEAD', '/none', 200, ''],
    ['PUT', '/verb', 200, 'PUT'],
    ['DELETE', '/verb', 200, 'DELETE'],
    ['GET', '/verb', 405, 'Method Not Allowed'],
    ['GET', '/images/a.svg', 200, 'picture'],
    ['GET', '/images/..%2Fother.txt', 404, 'No /images/..%2Fother.txt'],
    ['PROPFIND', '/raw/x', 200, '["PROPFIND","",true]'],
    ['GET', '/cached', 200, '1'],
    ['GET', '/cached', 200, '1'],
    ['GET', '/other.txt', 404, 'No /other.txt'],
    ['GET', '/item/99', 500, 'Sorry: TypeError'],
  ])('%s %s gives %i %s', async (method, path, status, text) => {
    const response = await app.fetch(`/app${path}`, { method })
    expect([response.status, await response.text(), response.headers.get('x-used')]).toEqual([
      status,
      text,
      '1',
    ])
  })

  test('saves and finds a row', async () => {
    expect(await app.text('/app/item', { ...form({ title: 'milk' }), redirect: 'follow' })).toBe('MILK')
  })

  test('has the guards that route files have', async () => {
    expect((await app.fetch('/app/item', form({ title: 'x'.repeat(100) }))).status).toBe(413)
    expect(
      (await app.fetch('/app/item', { ...form({}), headers: { origin: 'https://evil.test' } })).status,
    ).toBe(403)
  })
})
