import { describe, expect, test } from 'vitest'
import { form, serve } from '../support/worker.ts'

const echo = (name, more = '') =>
  `export const GET = (web) => ({ by: '${name}', params: web.params })\n${more}`
const tracer = (name) =>
  `async (c, next) => { c.set('trace', [...(c.get('trace') ?? []), '${name}']); await next(); c.header('x-out', '${name}', { append: true }) }`
const TRACE = `export const GET = (web) => ({ trace: web.hono.get('trace'), hono: web.hono.req.param() })`

describe('file routes', () => {
  const app = serve({
    'routes/index.ts': echo('index'),
    'routes/about.ts': echo('about'),
    'routes/feed.xml.ts': echo('feed'),
    'routes/café menu.ts': echo('café'),
    'routes/.well-known/x.js': echo('known'),
    'routes/user/[name].ts': echo('user'),
    'routes/user/[name].json.ts': echo('user json'),
    'routes/post/[id=int].ts': echo('id'),
    'routes/post/[slug].ts': echo('slug'),
    'routes/post/new.ts': echo('new'),
    'routes/post/[...rest].ts': echo('rest'),
    'routes/hello/[[name]].ts': echo('hello'),
    'routes/files/[...path].ts': echo('files'),
    'routes/wiki/[...path]/edit.ts': echo('edit'),
    'routes/t/[[lang]]/index.ts': echo('lang'),
    'routes/t/[[lang]]/help.ts': echo('help'),
    'routes/calc.ts': echo('calc', `export const path = '/calc/div{?x,y}'`),
    'routes/strict.ts': echo('strict', `export const path = '/strict{?x}'; export const strictQuery = true`),
    'routes/many.ts': echo(
      'many',
      `export const path = [{ pattern: '/dl/:name.:ext' }, { lua: '/old/(%d+)/([^/]+)' }, { glob: '/img/*.png' }, '/ä/'] as const`,
    ),
    'routes/names.ts': `export const POST = () => 'posted'; export const PROPFIND = () => 'dav'; export const LIMIT = 5`,
    'routes/any.ts': `export const ALL = (web) => 'all ' + web.method; export const PUT = () => 'put'`,
    'routes/head.ts': `export const GET = () => 'get'; export const HEAD = () => new Response(null, { headers: { by: 'head' } })`,
    'routes/_partial.ts': echo('partial'),
    'routes/_lib/x.ts': echo('lib'),
    'routes/lazy.ts': `globalThis.loaded = true; export const GET = () => 'lazy'`,
    'routes/loaded.ts': `export const GET = () => String(globalThis.loaded)`,
  })

  test.each([
    ['/', 'index', {}],
    ['/about?utm_source=x', 'about', {}],
    ['/%61bout', 'about', {}],
    ['/feed.xml', 'feed', {}],
    ['/caf%c3%a9%20menu', 'café', {}],
    ['/.well-known/x', 'known', {}],
    ['/user/a,b+c', 'user', { name: 'a,b+c' }],
    ['/user/a%2Fb%3F', 'user', { name: 'a/b?' }],
    ['/user/user%3A1234', 'user', { name: 'user:1234' }],
    ['/user/%2541', 'user', { name: '%41' }],
    ['/user/%F0%27', 'user', { name: '%F0%27' }],
    ['/user/%a', 'user', { name: '%a' }],
    ['/user/a.b.json', 'user json', { name: 'a.b' }],
    ['/post/new', 'new', {}],
    ['/post/7', 'id', { id: 7 }],
    ['/post/%37', 'id', { id: 7 }],
    ['/post/9007199254740991', 'id', { id: 9007199254740991 }],
    ['/post/9007199254740992', 'slug', { slug: '9007199254740992' }],
    ['/post/-7', 'slug', { slug: '-7' }],
    ['/post/new/7', 'rest', { rest: 'new/7' }],
    ['/hello', 'hello', {}],
    ['/hello/bob', 'hello', { name: 'bob' }],
    ['/files/a/b%20c/?q', 'files', { path: 'a/b c/' }],
    ['/wiki/a/b/edit', 'edit', { path: 'a/b' }],
    ['/t/pt', 'lang', { lang: 'pt' }],
    ['/t/help', 'help', {}],
    ['/t/pt/help', 'help', { lang: 'pt' }],
    ['/calc/div?y=2&z=0&x=1+1', 'calc', { x: '1 1', y: '2' }],
    ['/strict?x=1', 'strict', { x: '1' }],
    ['/dl/a.tar.gz', 'many', { name: 'a', ext: 'tar.gz' }],
    ['/old/7/a%20b?x=1', 'many', ['7', 'a b']],
    ['/img/a/b.png', 'many', {}],
  ])('%s is answered by %s', async (path, by, params) => {
    expect(await app.json(path)).toEqual({ by, params })
  })

  test.each([
    '/nope',
    '/index',
    '/feedXxml',
    '/user/',
    '/user%2Fx',
    '/calc',
    '/strict?z=1',
    '/x/old/7/a',
    '/_partial',
    '/_lib/x',
    '//about',
  ])('%s is not found', async (path) => expect((await app.fetch(path)).status).toBe(404))

  test('handlers are chosen by method, a named one before ALL', async () => {
    const sent = [
      ['/names', 'PROPFIND'],
      ['/any', 'PUT'],
      ['/any', 'MKCOL'],
      ['/any', 'OPTIONS'],
    ]
    expect(await Promise.all(sent.map(([path, method]) => app.text(path, { method })))).toEqual([
      'dav',
      'put',
      'all MKCOL',
      'all OPTIONS',
    ])
  })

  test.each([
    ['POST', '/about', 405, 'allow', 'GET, HEAD, OPTIONS'],
    ['POST', '/nope', 404, 'allow', null],
    ['OPTIONS', '/names', 204, 'allow', 'OPTIONS, POST, PROPFIND'],
    ['POST', '/names/?a=1', 308, 'location', '/names?a=1'],
    ['GET', '/hello/', 308, 'location', '/hello'],
    ['GET', '/%C3%A4', 308, 'location', '/%C3%A4/'],
    ['HEAD', '/head', 200, 'by', 'head'],
    ['GET', `/files/${'a'.repeat(16_400)}`, 414, 'allow', null],
  ])('%s (%#) gives the right status and header', async (method, path, status, header, value) => {
    const response = await app.fetch(path, { method })
    expect([response.status, response.headers.get(header)]).toEqual([status, value])
  })

  test('HEAD has the status and headers of GET, and no body', async () => {
    const head = await app.fetch('/user/é', { method: 'HEAD', headers: { 'accept-encoding': 'identity' } })
    expect([head.status, head.headers.get('content-type'), await head.text()]).toEqual([
      200,
      'application/json',
      '',
    ])
    expect(Number(head.headers.get('content-length'))).toBe(Buffer.byteLength(await app.text('/user/é')))
  })

  test("a route's module is not evaluated until it is needed", async () => {
    expect([await app.text('/loaded'), await app.text('/lazy'), await app.text('/loaded')]).toEqual([
      'undefined',
      'lazy',
      'true',
    ])
  })
})

describe('results and web', () => {
  const app = serve({
    'routes/[kind].ts': `
      import { html } from 'hono/html'
      import { HTTPException } from 'hono/http-exception'
      import { raw } from 'rotas/html'
      const kinds = {
        response: () => new Response('made', { status: 202, headers: { 'content-type': 'x/y' } }),
        string: () => '<b>',
        html: () => raw('<b>'),
        hono: () => html\`<b>\${'<'}\`,
        object: () => ({ a: 1, later: Promise.resolve(2) }),
        array: async () => [1],
        bytes: () => new Uint8Array([65]),
        status: (web) => { web.status = 201; web.headers.set('content-type', 'text/csv'); return 'a,b' },
        empty: (web) => { web.status = 204 },
        nothing: () => {},
        thrown: (web) => { web.headers.set('content-type', 'text/csv'); throw new Error('secret') },
        teapot: () => { throw new HTTPException(418, { message: 'short' }) },
        missing: (web) => web.notFound(),
        endless: () => new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array(1)) }),
      }
      export const GET = (web) => kinds[web.params.kind](web)`,
    'routes/jsx.tsx': `/** @jsxRuntime automatic @jsxImportSource hono/jsx */ const Late = async () => <i>{'<'}</i>; export const GET = () => <p><Late /></p>`,
    'routes/input.ts': `export const ALL = async (web) => ({ input: await web.input(), query: web.query, cookies: web.cookies })`,
    'routes/away.ts': `export const GET = (web) => {
      web.setCookie('a', 'b c'); web.deleteCookie('old'); web.headers.set('x-kept', '1')
      return web.query.to ? web.redirect(web.query.to) : Response.redirect('https://example.com/')
    }`,
  })

  test.each([
    ['response', 202, 'x/y', 'made'],
    ['string', 200, 'text/plain', '<b>'],
    ['html', 200, 'text/html', '<b>'],
    ['hono', 200, 'text/html', '<b>&lt;'],
    ['jsx', 200, 'text/html', '<p><i>&lt;</i></p>'],
    ['object', 200, 'application/json', '{"a":1,"later":2}'],
    ['array', 200, 'application/json', '[1]'],
    ['bytes', 200, 'application/octet-stream', 'A'],
    ['status', 201, 'text/csv', 'a,b'],
    ['empty', 204, undefined, ''],
    ['nothing', 500, 'text/plain', 'Internal Server Error'],
    ['thrown', 500, 'text/plain', 'Internal Server Error'],
    ['teapot', 418, 'text/plain', 'short'],
    ['missing', 404, 'text/plain', 'Not Found'],
  ])('%s', async (kind, status, type, body) => {
    const response = await app.fetch(`/${kind}`)
    expect([
      response.status,
      response.headers.get('content-type')?.split(';')[0],
      await response.text(),
    ]).toEqual([status, type, body])
  })

  test('HEAD does not wait for a stream that never ends', async () => {
    expect((await app.fetch('/endless', { method: 'HEAD' })).status).toBe(200)
  })

  test('input joins the form and the query, which wins', async () => {
    const { input } = await app.json('/input?a=query', form('a=form&b=1&b=2+2'))
    expect(input).toEqual({ a: 'query', b: ['1', '2 2'] })
  })

  test('input reads JSON and multipart bodies, and refuses malformed ones', async () => {
    const json = (body) => ({ method: 'POST', body, headers: { 'content-type': 'application/json' } })
    expect((await app.json('/input', json('{"a":[1]}'))).input).toEqual({ a: [1] })
    expect((await app.fetch('/input', json('{'))).status).toBe(400)
    const body = new FormData()
    body.set('a', 'é')
    expect((await app.json('/input', { method: 'POST', body })).input).toEqual({ a: 'é' })
  })

  test('__proto__ is an ordinary name in a query', async () => {
    expect(await app.text('/input?__proto__=a&__proto__=b')).toContain('"query":{"__proto__":["a","b"]}')
  })

  test('a bad escape in a cookie stays, and the first of two wins', async () => {
    const { cookies } = await app.json('/input', { headers: { cookie: 'c=choco%2; a=first; a=last' } })
    expect(cookies).toEqual({ c: 'choco%2', a: 'first' })
  })

  test('headers and cookies are added even to an immutable response', async () => {
    const { headers } = await app.fetch('/away')
    expect(headers.get('x-kept')).toBe('1')
    expect(headers.getSetCookie()).toEqual([
      'a=b%20c; Path=/; HttpOnly; SameSite=Lax',
      'old=; Max-Age=0; Path=/; HttpOnly; SameSite=Lax',
    ])
  })

  test("a redirect's target cannot break out of its header", async () => {
    const { status, headers } = await app.fetch(`/away?to=${encodeURIComponent('/é%20\r\nx: y')}`)
    expect([status, headers.get('location')]).toEqual([302, '/%C3%A9%20%0D%0Ax:%20y'])
  })
})

describe('middleware, reparse and error pages', () => {
  const app = serve({
    'routes/_middleware.ts': `export default ${tracer('root')}`,
    'routes/_404.ts': `export default (web) => 'root 404 ' + web.path`,
    'routes/_500.ts': `export default (web) => ({ failed: web.error.message })`,
    'routes/a/_middleware.ts': `import { cors } from 'hono/cors'; export default [${tracer('a1')}, cors(), ${tracer('a2')}]`,
    'routes/a/[id]/_404.op': 'no such thing in $web|params|id',
    'routes/a/[id]/index.ts': TRACE,
    'routes/a/fail.ts': `export const GET = () => { throw new Error('boom') }`,
    'routes/a/cookie.ts': `export const GET = (web) => { web.setCookie('x', '1', { httpOnly: false }); return new Response('', { headers: { 'set-cookie': 'y=2' } }) }`,
    'routes/admin/_middleware.ts': `export default (c, next) => c.req.header('key') ? next() : c.text('locked', 401)`,
    'routes/admin/[page].ts': `export const GET = () => 'secret'`,
    'routes/gate.ts': `import { reparse } from 'rotas'; export const path = ['/admin/open', '/a/pass', '/last']; export const GET = async (web) => { web.status = 410; web.headers.set('content-type', 'image/png'); return reparse }`,
    'routes/worse/_500.ts': `export default () => { throw new Error('again') }`,
    'routes/worse/_404.ts': `export default (web) => web.notFound()`,
    'routes/worse/index.ts': `export const GET = () => { throw 'text' }`,
    'routes/hide/_middleware.ts': `export default async (c, next) => { await next(); if (c.res.status === 403) return c.get('web').notFound() }`,
    'routes/hide/index.ts': `export const GET = () => new Response('no', { status: 403 })`,
    'routes/valid/_middleware.ts': `import { validator } from 'hono/validator'; export default validator('form', (value) => value)`,
    'routes/valid/index.ts': `export const POST = (web) => web.input()`,
    'routes/shaky/_middleware.ts': `export default (c, next) => { c.header('cache-control', 'no-store'); JSON.parse(c.req.query('json')); return next() }`,
    'routes/shaky/_500.op': 'outer',
    'routes/shaky/_layout.op': 'nav $content',
    'routes/shaky/in/_middleware.ts': `export default (c, next) => next()`,
    'routes/shaky/in/_500.op': 'inner',
    'routes/shaky/in/index.ts': `export const GET = () => { throw new Error('boom') }`,
    'routes/idle/_middleware.ts': `export default () => {}`,
  })

  test('middleware runs outermost first, and sees the params', async () => {
    const response = await app.fetch('/a/%2541')
    expect(await response.json()).toEqual({ trace: ['root', 'a1', 'a2'], hono: { id: '%41' } })
    expect(response.headers.get('x-out')).toBe('a2, a1, root')
    expect(response.headers.get('access-control-allow-origin')).toBe('*')
  })

  test('cookies from web and from the response are all kept, once each', async () => {
    expect((await app.fetch('/a/cookie')).headers.getSetCookie().map((cookie) => cookie.slice(0, 3))).toEqual(
      ['y=2', 'x=1'],
    )
  })

  test('input works after a middleware has read the body', async () => {
    const body = new FormData()
    body.set('a', '1')
    expect(await app.json('/valid', { method: 'POST', body })).toEqual({ a: '1' })
  })

  test('an error page keeps a cache-control that forbids storing', async () => {
    expect((await app.fetch('/shaky/in?json=1')).headers.get('cache-control')).toBe('no-store')
  })

  test('reparse forgets the status and type of the handler that declined', async () => {
    const { status, headers } = await app.fetch('/a/pass')
    expect([status, headers.get('content-type')]).toEqual([200, 'application/json'])
  })

  test("a preflight reaches the folder's middleware", async () => {
    const { headers } = await app.fetch('/a/1', { method: 'OPTIONS' })
    expect(headers.get('access-control-allow-methods')).toContain('POST')
  })

  test.each(['/admin/x', '/%61dmin/x', '/admin/x/', '/admin/x/y', '/admin', '/a/../admin/x', '/admin/open'])(
    '%s meets the guard',
    async (path) => {
      expect(await app.text(path)).toBe('locked')
    },
  )

  test('reparse goes on to the next route, and runs only the middleware that has not run', async () => {
    expect(await app.json('/a/pass')).toEqual({ trace: ['root', 'a1', 'a2'], hono: { id: 'pass' } })
    expect(await app.text('/admin/open', { headers: { key: '1' } })).toBe('secret')
  })

  test.each([
    ['/last', 404, 'root 404 /last'],
    ['/hide', 404, 'root 404 /hide'],
    ['/shaky/in?json={', 500, 'outer'],
    ['/shaky/in?json=1', 500, 'nav inner'],
    ['/a/7/x/y', 404, 'no such thing in 7'],
    ['/a/fail', 500, '{"failed":"boom"}'],
    ['/idle', 500, '{"failed":"A middleware must await next() or return a Response"}'],
    ['/worse', 500, 'Internal Server Error'],
    ['/worse/x', 404, 'Not Found'],
  ])('the nearest error page answers %s, inside the middleware', async (path, status, body) => {
    const response = await app.fetch(path)
    expect([response.status, await response.text()]).toEqual([status, body])
    expect(response.headers.get('x-out')).toMatch(/root$/)
  })
})
