// One app that leans on its platform in every way it can. Workerd shows what the answers should be.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { gzipSync } from 'node:zlib'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { deploy, SETTINGS, TARGETS } from './deploy.ts'

/** Exports add(a, b). */
const WASM = Buffer.from('AGFzbQEAAAABBwFgAn9/AX8DAgEABwcBA2FkZAAACgkBBwAgACABags=', 'base64')

const files = () => ({
  'wrangler.toml': `${SETTINGS.replace('[assets]', '[assets]\nrun_worker_first = ["/admin/*", "/_private/*"]')}
    [vars]
    GREETING = "hello"
    LIMITS = { most = 3 }
    [define]
    RELEASE = '"r7"'
    [alias]
    words = "./words.ts"
    [[rules]]
    type = "Text"
    globs = ["**/*.md"]
    fallthrough = true`,
  'migrations/1.sql': 'create table note (id integer primary key, text text);',
  'public/site.css': 'body {}',
  'public/a b é.txt': 'odd',
  'public/about.html': 'about',
  'public/docs/index.html': 'docs',
  'public/moved.txt': 'shadowed',
  'public/draft.map': 'ignored',
  'public/admin/plan.txt': 'plan',
  'public/_private/report.txt': 'report',
  'public/.assetsignore': '\ufeff# maps\r\n*.map\r\n',
  'public/_headers':
    '/*\r\n  X-All: yes\r\n/:name.css\r\n  Cache-Control: max-age=60\r\n  X-Name: :name\r\n/docs/*\r\n  ! X-All\r\n',
  'public/_redirects':
    '/moved.txt /site.css 301\n/alias /site.css 200\n/admin/old /elsewhere\n/old/* /:splat\n/u/:name https://example.com/:name?a=1 308\n',
  'words.ts': "export default 'aliased'",
  'a.md': '# text',
  'a.bin': Buffer.from([1, 255]),
  'a.wasm': WASM,
  'routes/admin/_middleware.ts':
    "export default (c, next) => c.req.query('key') ? next() : c.text('no', 401)",
  'routes/report.ts': "export const GET = (web) => web.serveStatic('report.txt', { root: '_private' })",
  'routes/style.ts': "export const GET = (web) => web.serveStatic('site.css')",
  'routes/env.ts': 'export const GET = ({ env }) => [env.GREETING, env.LIMITS, RELEASE]',
  'routes/modules.ts': `
    import words from 'words'
    import text from '../a.md'
    import data from '../a.bin'
    import wasm from '../a.wasm'
    export const GET = () => [words, text, [...new Uint8Array(data)], new WebAssembly.Instance(wasm).exports.add(2, 3)]`,
  'routes/echo/[...rest].ts': `
    export const ALL = async (web) => {
      const { method, url, headers } = web.request
      web.setCookie('a', '1')
      web.setCookie('b', '2')
      return { method, url, body: await web.request.text(), ip: headers.get('cf-connecting-ip'), country: web.request.cf.country }
    }`,
  'routes/proxy.ts': 'export const GET = (web) => fetch(`http://127.0.0.1:${Number(web.query.port)}/`)',
  'routes/later.ts': `
    export const POST = ({ hono, models }) => {
      Promise.reject(new Error('Nothing waits for this'))
      hono.executionCtx.waitUntil(new Promise((resolve) => setTimeout(resolve, 50)).then(() => models.note.new({ text: 'later' }).save()))
      return 'soon'
    }`,
  'routes/assets.ts': `
    export async function POST({ env, request }) {
      const ask = async ([path, init]) => {
        const response = await env.ASSETS.fetch(new Request('https://assets.invalid' + path, { redirect: 'manual', ...init }))
        return [response.status, response.headers.get('location') ?? (response.ok ? await response.text() : '')]
      }
      const { headers } = await env.ASSETS.fetch('https://assets.invalid/site.css')
      const again = { headers: { 'if-none-match': 'W/' + headers.get('etag') } }
      return { type: headers.get('content-type'), again: await ask(['/site.css', again]), answers: await Promise.all((await request.json()).map(ask)) }
    }`,
})

const ASSETS = [
  ['/site.css', 200, 'body {}'],
  ['/site.css?v=1', 200, 'body {}'],
  ['/site.css', 200, '', { method: 'HEAD' }],
  ['/site.css', 405, '', { method: 'POST' }],
  ['/a%20b%20%C3%A9.txt', 200, 'odd'],
  ['/admin/plan.txt', 200, 'plan'],
  ['/about', 200, 'about'],
  ['/about.html?a=1', 307, '/about?a=1'],
  ['/about/', 307, '/about'],
  ['/about/index.html', 307, '/about'],
  ['/docs/', 200, 'docs'],
  ['/docs', 307, '/docs/'],
  ['/docs.html', 307, '/docs/'],
  ['/docs/index', 307, '/docs/'],
  ['/docs/index.html', 307, '/docs/'],
  ['/alias', 200, 'body {}'],
  ['/old/x/y?q=1', 302, '/x/y?q=1'],
  ['/old//example.com', 302, '/example.com'],
  ['/u/ann?b=2', 308, 'https://example.com/ann?a=1'],
  ...[
    '/',
    '/absent',
    '/SITE.css',
    '/site.css/',
    '/draft.map',
    '/_headers',
    '/_redirects',
    '/.assetsignore',
    '/%',
    '/constructor',
    '/..%2Fapp.mjs',
    '/..%5Capp.mjs',
    '/../migrations/1.sql',
  ].map((path) => [path, 404, '']),
]

describe.each(TARGETS)('on %s', (target) => {
  const app = deploy(target, files)
  const get = async (path, init) => {
    const response = await app.fetch(path, init)
    return [response.status, response.headers.get('location') ?? (await response.text())]
  }

  test("wrangler's vars, define, alias and module rules apply", async () => {
    expect(await app.json('/env')).toEqual(['hello', { most: 3 }, 'r7'])
    expect(await app.json('/modules')).toEqual(['aliased', '# text', [1, 255], 5])
  })

  test('a handler gets the request as the visitor made it, and may set several cookies', async () => {
    const response = await app.fetch('/echo/a%2Fb//c?x=%20', { method: 'PUT', body: 'é' })
    expect(await response.json()).toMatchObject({
      method: 'PUT',
      url: response.url,
      body: 'é',
      ip: '127.0.0.1',
      country: 'US',
    })
    expect(response.headers.getSetCookie().map((cookie) => cookie.slice(0, 3))).toEqual(['a=1', 'b=2'])
  })

  test('a handler can return a compressed response that it fetched', async () => {
    const upstream = createServer((_, response) =>
      response.setHeader('content-encoding', 'gzip').end(gzipSync('far '.repeat(99))),
    )
    await once(upstream.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void upstream.close())
    expect(await app.text(`/proxy?port=${upstream.address().port}`)).toBe('far '.repeat(99))
  })

  test('work given to waitUntil is finished, whatever else is left to fail', async () => {
    expect(await app.text('/later', { method: 'POST' })).toBe('soon')
    await vi.waitFor(
      async () => expect(await app.db.prepare('select text from note').raw()).toEqual([['later']]),
      60_000,
    )
  })

  test('env.ASSETS finds every static file, and nothing else', async () => {
    const body = JSON.stringify(ASSETS.map(([path, , , init]) => [path, init]))
    const { type, again, answers } = await app.json('/assets', { method: 'POST', body })
    expect([type, again]).toEqual(['text/css; charset=utf-8', [304, '']])
    expect(answers.map((answer, i) => [ASSETS[i][0], ...answer])).toEqual(
      ASSETS.map((each) => each.slice(0, 3)),
    )
  })

  test.each([
    ['/about', 200, 'about'],
    ['/docs/', 200, 'docs'],
    ['/a%20b%20%C3%A9.txt', 200, 'odd'],
    ['/moved.txt', 301, '/site.css'],
    ['/alias', 200, 'body {}'],
    ['/style', 200, 'body {}'],
    ['/report', 200, 'report'],
    ['/admin/plan.txt', 401, 'no'],
    ['/admin/old', 401, 'no'],
    ['/admin/plan.txt?key=1', 200, 'plan'],
  ])('%s gives %i', async (path, status, text) => {
    expect(await get(path)).toEqual([status, text])
  })

  test.each([
    '/draft.map',
    '/_redirects',
    '/_private/report.txt',
    '/%61dmin/plan.txt',
    '/admin%2Fplan.txt',
    '/app.mjs',
  ])('%s is not given out', async (path) => {
    expect([307, 401, 404]).toContain((await get(path))[0])
  })

  test('_headers applies to static files, and not to pages', async () => {
    const headersOf = async (path) => {
      const { headers } = await app.fetch(path)
      return [headers.get('x-all'), headers.get('x-name'), headers.get('cache-control') === 'max-age=60']
    }
    expect(await Promise.all(['/site.css', '/about', '/docs/', '/env'].map(headersOf))).toEqual([
      ['yes', 'site', true],
      ['yes', null, false],
      [null, null, false],
      [null, null, false],
    ])
  })
})
