import { once } from 'node:events'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { serve, wranglerToml } from '../support/worker.ts'

const OLD = 'o'.repeat(32)
const app = serve({
  'wrangler.toml': wranglerToml(`[vars]\nCOOKIE_SECRET = "${'n'.repeat(32)} ${OLD}"`),
  'migrations/0001.sql': 'create table note (id integer primary key, text text);',
  'routes/cookies.ts': 'export const GET = (web) => ({ ...web.cookies })',
  'routes/set.ts': `export const GET = (web) => {
    for (const args of JSON.parse(web.query.calls)) args.length === 1 ? web.deleteCookie(...args) : web.setCookie(...args)
    return 'set' }`,
  'routes/unset.ts':
    "export const GET = (web) => { web.setCookie('a', '1', { httpOnly: undefined, path: undefined }); return '' }",
  'routes/signed/[name].ts': 'export const GET = async (web) => [await web.signedCookie(web.params.name)]',
  'routes/kept/_middleware.ts': `export default async (c, next) => { c.header('x-before', '1'); await next(); c.header('x-after', '1') }`,
  'routes/kept/[kind].ts': `
    import { p } from 'rotas/html'
    export const GET = (web) => {
      web.headers.set('x-web', '1')
      web.setCookie('plain', '1')
      web.setCookie('signed', '1', { signed: true })
      return {
        text: () => 'x', html: () => p('x'), json: () => ({}), bytes: () => new Uint8Array(1),
        response: () => new Response('x'), frozen: () => Response.redirect('https://example.com/'),
        redirect: () => web.redirect('/'), missing: () => web.notFound(), error() { throw new Error('x') },
      }[web.params.kind]()
    }`,
  'routes/typed.ts':
    "export const GET = (web) => { web.status = 201; web.contentType(web.query.type); return 'é' }",
  'routes/header.ts':
    "export const GET = (web) => { web.headers.set('x-name', web.query.value); return 'x' }",
  'routes/away.ts': 'export const GET = (web) => web.redirect(web.query.to)',
  'routes/back.ts': 'export const GET = (web) => web.redirect(web.safeTarget(web.query.to))',
  'routes/public.ts':
    "export const GET = (web) => { web.headers.set('cache-control', 'max-age=5'); return 'x' }",
  'routes/frozen.ts': "export const GET = () => Response.redirect('https://example.com/')",
  'routes/later.ts': `export const GET = (web) => {
    web.waitUntil(scheduler.wait(50).then(() => web.models.note.new({ text: 'late' }).save()))
    web.waitUntil(Promise.reject(new Error('lost in the background')))
    return 'soon' }`,
  'routes/stream/_middleware.ts': "export { default } from '../kept/_middleware.ts'",
  'routes/stream/index.ts': `export const GET = (web) => {
    web.contentType('text/event-stream')
    return new ReadableStream({ start(c) { c.enqueue(new TextEncoder().encode('data: 1\\n\\n')); web.waitUntil(scheduler.wait(20000)) } }) }`,
  'routes/stream/socket.ts': `let opened = 0
    export const POST = () => [opened]
    export const GET = (web) => {
    opened++
    const [client, server] = Object.values(new WebSocketPair())
    server.accept()
    server.addEventListener('message', ({ data }) => server.send(data.toUpperCase()))
    web.setCookie('socket', '1')
    return new Response(null, { status: 101, webSocket: client }) }`,
})

const set = async (...calls) =>
  (await app.fetch(`/set?calls=${encodeURIComponent(JSON.stringify(calls))}`)).headers.getSetCookie()
const signed = async (name, cookie) => (await app.json(`/signed/${name}`, { headers: { cookie } }))[0]

describe('cookies', () => {
  test.each([
    ['c=choco%2; a=first; a=last', { c: 'choco%2', a: 'first' }],
    ['=; ;; a; b="q"; c=%E2%82%AC; toString=1', { b: 'q', c: '€', toString: '1' }],
  ])('%s is read', async (cookie, expected) => {
    expect(await app.json('/cookies', { headers: { cookie } })).toEqual(expected)
  })

  test('are safe by default, and their values stay text', async () => {
    expect(
      await set(
        ['a', 'x;\r\ny\ud800'],
        ['__Host-b', '1'],
        ['c', '1', { sameSite: 'None', httpOnly: false }],
        ['d'],
      ),
    ).toEqual([
      'a=x%3B%0D%0Ay%EF%BF%BD; Path=/; HttpOnly; SameSite=Lax',
      '__Host-b=1; Path=/; HttpOnly; Secure; SameSite=Lax',
      'c=1; Path=/; Secure; SameSite=None',
      'd=; Max-Age=0; Path=/; HttpOnly; SameSite=Lax',
    ])
  })

  test('an undefined option leaves the default', async () => {
    expect((await app.fetch('/unset')).headers.get('set-cookie')).toBe('a=1; Path=/; HttpOnly; SameSite=Lax')
  })

  test('one that a browser would drop is an error', async () => {
    expect(await set(['big', 'é'.repeat(700)])).toEqual([])
    expect(await set(['big', 'a'.repeat(5000)])).toEqual([])
    await expect.poll(() => app.errors().at(-1)?.error.message).toContain('longer than the 4096 bytes')
  })

  test('a signed one comes back, unless it is altered, renamed or unsigned', async () => {
    const [pair] = (await set(['who', 'a.b é', { signed: true, maxAge: 60 }]))[0].split(';')
    expect(await signed('who', pair)).toBe('a.b é')
    const forged = [
      pair.replace('a.b', 'a.c'),
      pair.replace(/\.\d+\./, '..'),
      pair.slice(0, -1),
      'who=a',
      'who=..',
      '',
    ]
    for (const cookie of forged) expect(await signed('who', cookie)).toBe(null)
    expect(await signed('other', pair.replace('who', 'other'))).toBe(null)
  })

  test('a signed one expires on the server too', async () => {
    const [pair] = (await set(['who', 'x', { signed: true, maxAge: -5 }]))[0].split(';')
    expect(await signed('who', pair)).toBe(null)
  })

  test('the signed format is fixed, and an earlier secret still verifies', async () => {
    const { createHmac } = await import('node:crypto')
    const mac = createHmac('sha256', OLD).update('["","who","ann",""]').digest('base64url')
    expect(await signed('who', `who=ann..${mac}`)).toBe('ann')
  })

  test('are sent in the order in which they were set', async () => {
    const cookies = await set(['a', '1', { signed: true }], ['a'])
    expect(cookies.map((cookie) => cookie.slice(0, 3))).toEqual(['a=1', 'a=;'])
  })
})

test.each(['text', 'html', 'json', 'bytes', 'response', 'frozen', 'redirect', 'missing', 'error'])(
  'headers and cookies survive a result of %s',
  async (kind) => {
    const { headers } = await app.fetch(`/kept/${kind}`)
    expect(['x-web', 'x-before', 'x-after', 'cache-control'].map((name) => headers.get(name))).toEqual([
      '1',
      '1',
      '1',
      'private',
    ])
    expect(headers.getSetCookie().map((cookie) => cookie.split('=')[0])).toEqual(['plain', 'signed'])
  },
)

test.each([
  ['/cookies', 'private'],
  ['/frozen', 'private'],
  ['/nothing', 'private'],
  ['/cookies/', 'private'],
  ['/public', 'max-age=5'],
])('%s has cache-control: %s', async (path, expected) => {
  expect((await app.fetch(path)).headers.get('cache-control')).toBe(expected)
})

test.each([
  ['text/csv', 'text/csv; charset=utf-8'],
  ['application/xml', 'application/xml'],
])('contentType(%s) and status apply to a string', async (type, expected) => {
  const { status, headers } = await app.fetch(`/typed?type=${type}`)
  expect([status, headers.get('content-type')]).toEqual([201, expected])
})

test.each(['/header?value=', '/typed?type=', '/away?to=/', '/back?to=/'])(
  'a line break in %s makes no header',
  async (path) => {
    const { headers } = await app.fetch(`${path}a%0D%0Ax-evil:%201`)
    expect(headers.has('x-evil')).toBe(false)
  },
)

describe('safeTarget', () => {
  const target = async (to) => (await app.fetch(`/back?to=${encodeURIComponent(to)}`)).headers.get('location')

  test.each([
    ['/post/1?a=b#c', '/post/1?a=b#c'],
    ['/ä b', '/%C3%A4%20b'],
    ['ORIGIN/x', '/x'],
    ...[
      '',
      '//evil.test/x',
      '/\\evil.test',
      '/\t/evil.test',
      'https://evil.test/',
      'javascript:alert(1)',
      '/.//evil.test',
      'ORIGIN//evil.test',
      'ORIGIN@evil.test',
      'blob:ORIGIN/x',
      'http://[',
    ].map((to) => [to, '/']),
  ])('makes %j %s', async (to, expected) => {
    expect(await target(to.replace('ORIGIN', app.origin))).toBe(expected)
  })

  test('never leaves the site', async () => {
    const pieces = fc.constantFrom(
      '/',
      '\\',
      '.',
      '..',
      '%2e',
      '%2f',
      '\t',
      '\n',
      ' ',
      '@',
      ':',
      '?',
      '#',
      'http:',
      'evil.test',
    )
    await fc.assert(
      fc.asyncProperty(fc.string({ unit: pieces }), async (to) => {
        expect(new URL(await target(to), 'https://site.test/a').origin).toBe('https://site.test')
      }),
      { seed: 6, numRuns: 150 },
    )
  })
})

test('waitUntil finishes work after the response, and logs work that fails', async () => {
  expect(await app.text('/later')).toBe('soon')
  await expect.poll(() => app.db.prepare('select text from note').first('text')).toBe('late')
  expect(app.errors().at(-1)).toMatchObject({ route: '/later', error: { message: 'lost in the background' } })
})

test('a stream is sent as it is made, through middleware', async () => {
  const response = await app.fetch('/stream', { headers: { 'accept-encoding': 'identity' } })
  const reader = response.body.getReader()
  expect([Buffer.from((await reader.read()).value).toString(), response.headers.get('x-after')]).toEqual([
    'data: 1\n\n',
    '1',
  ])
  await reader.cancel()
})

describe('a WebSocket', () => {
  const open = (origin) =>
    new WebSocket(`${app.origin.replace('http', 'ws')}/stream/socket`, { headers: { origin } })

  test('passes through middleware', async () => {
    const socket = open(app.origin)
    await once(socket, 'open')
    socket.send('hello')
    expect((await once(socket, 'message'))[0].data).toBe('HELLO')
    socket.close()
  })

  test('is refused to another site, before its handler runs', async () => {
    const socket = open('https://evil.test')
    const [event] = await Promise.race([once(socket, 'open'), once(socket, 'error')])
    expect([event.type, await app.json('/stream/socket', { method: 'POST' })]).toEqual(['error', [1]])
  })
})
