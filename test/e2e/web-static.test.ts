import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { rotas, writeApp } from '../support/files.ts'
import { serve, wranglerToml } from '../support/worker.ts'

const assets = (rules) =>
  wranglerToml(
    `[assets]\ndirectory = "public"\nbinding = "ASSETS"\n${rules ? `run_worker_first = ${rules}` : ''}`,
  )
const GUARD = `export default (c, next) => c.req.header('x-key') ? next() : c.text('Who are you?', 401)`

const FILES = {
  'public/style.css': 'open style',
  'public/static/a b(1)é.txt': 'open text',
  'public/static/page.html': 'open page',
  'public/static/index.html': 'open index',
  'public/secret.txt': 'outside the root',
  'public/admin/report.txt': 'SECRET report',
  'public/admin/page.html': 'SECRET page',
  'public/admin/index.html': 'SECRET index',
  'public/admin/logo.svg': 'open logo',
  'public/_private/bill.pdf': 'SECRET bill',
  'routes/admin/_middleware.ts': GUARD,
  'routes/files/[...path].ts':
    "export const GET = (web) => web.serveStatic(web.params.path, { root: 'static' })",
  'routes/any/[...path].ts': 'export const GET = (web) => web.serveStatic(web.params.path)',
  'routes/bills/_middleware.ts': GUARD,
  'routes/bills/[name].ts': `export const ALL = (web) => {
    web.headers.set('content-disposition', 'attachment')
    return web.serveStatic(web.params.name, { root: '_private' }) }`,
}
const KEY = { headers: { 'x-key': '1' } }

describe('static files', () => {
  const app = serve({ ...FILES, 'wrangler.toml': assets('["/admin/*", "!/admin/logo.svg", "/_private/*"]') })

  test.each([
    ['/style.css', 'open style'],
    ['/admin/logo.svg', 'open logo'],
    ['/files/a%20b(1)%C3%A9.txt', 'open text'],
    ['/files/page.html', 'open page'],
    ['/files/', 'open index'],
    ['/any/style.css', 'open style'],
  ])('%s is served', async (path, text) => {
    expect(await app.text(path)).toBe(text)
  })

  test.each([
    '/files/..%5Csecret.txt',
    '/files/..%2Fsecret.txt',
    '/files/%2e%2e%2fsecret.txt',
    '/files/%252e%252e/secret.txt',
    '/files//secret.txt',
    '/files/page.html%00',
    '/files/none.html',
    '/any/_private/bill.pdf',
    '/any/admin/report.txt',
    '/any/admin',
    '/any/admin/',
    '/_private/bill.pdf',
  ])('%s is not found, with a key or without', async (path) => {
    expect((await app.fetch(path, KEY)).status).toBe(404)
  })

  test.each([
    ['/admin/report.txt', 'SECRET report'],
    ['/admin/page', 'SECRET page'],
    ['/admin/', 'SECRET index'],
    ['/bills/bill.pdf', 'SECRET bill'],
  ])('%s is served only past its middleware, and privately', async (path, text) => {
    expect((await app.fetch(path)).status).toBe(401)
    const response = await app.fetch(path, KEY)
    expect([await response.text(), response.headers.get('cache-control')]).toEqual([text, 'private'])
  })

  test('serveStatic sends the type, the headers set through web and 304, also for POST', async () => {
    const { headers } = await app.fetch('/bills/bill.pdf', { ...KEY, method: 'POST' })
    expect([headers.get('content-type'), headers.get('content-disposition')]).toEqual([
      'application/pdf',
      'attachment',
    ])
    const again = await app.fetch('/bills/bill.pdf', {
      headers: { ...KEY.headers, 'if-none-match': headers.get('etag') },
    })
    expect(again.status).toBe(304)
  })

  test('no spelling of a URL gets a guarded file', async () => {
    const respelled = (word) =>
      fc.constantFrom(
        word,
        word.toUpperCase(),
        word.replace(/\w/, (c) => `%${c.charCodeAt(0).toString(16)}`),
      )
    const slash = fc.constantFrom('/', '/', '//', '%2F', '%5C', '\\', '/./', '/x/../', '/x%2F..%2F', '%252F')
    const path = fc
      .constantFrom(
        ['admin', 'report.txt'],
        ['admin', 'page'],
        ['admin', 'index.html'],
        ['admin', ''],
        ['_private', 'bill.pdf'],
      )
      .chain(([folder, name]) =>
        fc.tuple(
          fc.constantFrom('/', '//', '/any/', '/any//', '/files/..%2F'),
          respelled(folder),
          slash,
          respelled(name),
        ),
      )
    await fc.assert(
      fc.asyncProperty(path, async (parts) => {
        expect(await app.text(parts.join(''), { redirect: 'follow' })).not.toContain('SECRET')
      }),
      { seed: 6, numRuns: 200 },
    )
  })
})

describe('the build', () => {
  const errors = (rules) => rotas(writeApp({ ...FILES, 'wrangler.toml': assets(rules) }), 'build').stderr

  test('fails where the platform would serve a file past its guard, and says what to add', () => {
    expect(errors().match(/^wrangler\.toml:.*/gm)).toEqual([
      expect.stringMatching(/public\/_private\/bill.pdf would be served to anyone.*add "\/_private\/\*"/),
      expect.stringMatching(
        /though routes\/admin\/_middleware.ts .*add "\/admin\/\*".* or "!\/admin\/\*" if it is public/,
      ),
    ])
  })

  test('goes by the address of an HTML file, not by its name', () => {
    expect(errors('["/_private/*", "/admin/*.*", "/admin/"]')).toContain(
      'public/admin/page.html would be served',
    )
  })

  test('is content where every request goes to the Worker first', () => {
    expect(errors('true')).toBe('')
  })
})

describe('an app with a prefix and a suffix', () => {
  const app = serve({
    'wrangler.toml': assets(),
    'rotas.config.ts': "export default { prefix: '/my/blog', suffix: '.html' }",
    'public/a b.css': 'style',
    'routes/index.op': "$link{ '/post/{id}', id = 1, q = 2 } $link{ '/' } $staticLink{ 'a b.css' }",
    'routes/post/[id].ts': `export const GET = (web) =>
      [web.params.id, web.path, web.pathInfo, web.link('/post/{id}', web.params), web.safeTarget('//x')]`,
    'routes/[slug].ts': 'export const GET = (web) => `slug ${web.params.slug}`',
    'routes/old.html.ts': "export const GET = () => 'old'",
    'routes/api/[...rest].ts': `import { mount } from 'rotas'
      export const ALL = mount({ fetch: (request) => new Response(new URL(request.url).pathname) }, '/api')`,
  })

  test.each([
    ['/my/blog', '/my/blog/post/1.html?q=2 /my/blog/ /my/blog/a%20b.css'],
    ['/my/%62log/a%20b.css', 'style'],
    ['/my/blog/post/7.html', '["7","/my/blog/post/7.html","/post/7","/my/blog/post/7.html","/my/blog/"]'],
    ['/my/blog/about', 'slug about'],
    ['/my/blog/about.html', 'slug about'],
    ['/my/blog/old.html', 'old'],
    ['/my/blog/api/x', '/x'],
    ['/my/blog/api/x.html?q', '/x'],
    ['/post/7', 'Not Found'],
    ['/my/blogs', 'Not Found'],
  ])('%s gives %s', async (path, text) => {
    expect(await app.text(path)).toBe(text)
  })

  test('keeps the prefix in a redirect, and knows a wrong method with the suffix', async () => {
    expect((await app.fetch('/my/blog/post/7/?a')).headers.get('location')).toBe('/my/blog/post/7?a')
    expect((await app.fetch('/my/blog/old.html.html', { method: 'POST' })).status).toBe(405)
  })
})
