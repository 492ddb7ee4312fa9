import { describe, expect, test } from 'vitest'
import { cached, fleet } from './fleet.ts'

const sent = (init) => cached(`() => new Response('' + n(), ${JSON.stringify(init)})`)
const stream = (source) => cached(`() => new Response(new ReadableStream({ ${source} }))`)

const { app } = fleet(
  {
    'routes/plain/[[name]].ts': `${cached('() => `${n()}`')}\nexport const POST = GET`,
    'routes/digits.ts': cached(
      "() => new Response('0123456789', { headers: { 'last-modified': 'Tue, 01 Dec 2026 00:00:00 GMT' } })",
    ),
    'routes/view/index.ts': cached('() => ({ count: n() })'),
    'routes/view/index.op': 'page $count',
    'routes/view/_layout.op': '<main>$content for $who</main>',
    'routes/view/_layout.ts': "export default (web) => ({ who: web.cookies.session ?? 'anyone' })",
    'routes/made.ts': cached(`(web) => {
      web.status = 203
      web.headers.set('x-own', 'yes')
      web.headers.set('cache-control', 'public, max-age=600')
      web.headers.set('vercel-cdn-cache-control', 'max-age=600')
      return new Blob([new Uint8Array([0, 10, 255])], { type: 'image/x-test' })
    }`),
    'routes/status/[code=int].ts': cached(
      "(web) => new Response(null, { status: web.params.code, headers: { location: '/' } })",
    ),
    'routes/throws.ts': cached(
      "() => { if (n() && state.isDown === 0) throw new Error('no'); return 'fine' }",
    ),
    'routes/me/private.ts': sent({ headers: { 'cache-control': 'Private, max-age=5' } }),
    'routes/me/no-store.ts': sent({ headers: { 'cache-control': 'no-store' } }),
    'routes/me/cookie.ts': sent({ headers: { vary: 'Accept, Cookie' } }),
    'routes/me/authorization.ts': sent({ headers: { vary: 'authorization' } }),
    'routes/me/star.ts': sent({ headers: { vary: '*' } }),
    'routes/me/set.ts': sent({ headers: { 'set-cookie': 'a=b' } }),
    'routes/me/web.ts': cached("(web) => (web.setCookie('a', 'b'), `${n()}`)"),
    'routes/me/shared.ts': cached("(web) => (web.headers.set('cache-control', 'private'), `${n()}`)"),
    'routes/reads/_middleware.ts': `export default async (c, next) => {
      c.set('user', c.req.header('x-token') ?? /_ga=(\\w+)/.exec(c.req.header('cookie'))?.[1])
      await next()
    }`,
    'routes/reads/[way].ts': cached(`(web) => ({
        header: () => web.request.headers.get('X-Token'),
        hono: () => web.hono.req.header('x-token'),
        get: () => web.hono.get('user'),
        var: () => web.hono.var.user,
        all: () => Object.fromEntries(web.request.headers)['x-token'],
        cookies: () => web.cookies._ga,
        spread: () => ({ ...web.cookies })._ga,
        raw: () => /_ga=(\\w+)/.exec(web.request.headers.get('cookie'))?.[1],
        cf: () => web.request.cf && 'somewhere',
      })[web.params.way]() ?? 'anyone', { ignoreCookies: ['_ga*'] }`),
    'routes/analytics.ts': cached("(web) => `${n()} ${web.cookies.session}`, { ignoreCookies: ['_ga*'] }"),
    'routes/vary/_middleware.ts': `export default async (c, next) => {
      c.set('plan', c.req.query('map') ? new Map() : { name: c.req.header('x-plan') })
      await next()
    }`,
    'routes/vary/declared.ts': cached(`(web) =>
      [web.request.headers.get('x-size'), web.cookies.theme, web.hono.get('plan').name].join(),
      { vary: { headers: ['X-Size'], cookies: ['theme'], variables: ['plan'] } }`),
    'routes/language.ts': cached(`(web) =>
      new Response(web.request.headers.get('accept-language'), { headers: { vary: 'Accept-Language' } })`),
    'routes/inside/_middleware.ts': `let id = 0
      export default async (c, next) => {
        if (c.req.header('x-deny')) return c.text('denied', 403)
        c.header('x-id', '' + ++id)
        c.header('link', '<' + id + '>')
        c.header('x-frame-options', 'DENY')
        c.header('vary', 'Origin')
        c.set('nonce', id)
        await next()
        c.header('x-after', '' + id)
      }`,
    'routes/inside/json.ts': cached(`(web) => {
      web.headers.append('link', '<own>')
      web.headers.append('vary', 'Accept')
      web.headers.delete('x-frame-options')
      return web.hono.json({ count: n() })
    }`),
    'routes/inside/id.ts': cached("(web) => web.headers.get('x-id')"),
    'routes/inside/nonce.ts': cached("(web) => `${web.hono.get('nonce')}`"),
    'routes/second/open.ts': `import { reparse } from 'rotas'\n${cached('() => reparse')}`,
    'routes/second/[name]/index.ts': cached("() => 'guarded'"),
    'routes/second/[name]/_middleware.ts':
      "export default (c, next) => (c.req.header('x-deny') ? c.text('denied', 403) : next())",
    'routes/size/[bytes=int].ts': cached('(web) => new Uint8Array(web.params.bytes).fill(97)'),
    'routes/stream/short.ts': stream(
      'start(c) { c.enqueue(Uint8Array.of(97)); c.enqueue(Uint8Array.of(98)); c.close() }',
    ),
    'routes/stream/slow.ts': stream(`async start(c) {
      c.enqueue(Uint8Array.of(97))
      while (state.isHeld) await new Promise((resolve) => setTimeout(resolve, 5))
      c.enqueue(Uint8Array.of(98))
      c.close()
    }`),
    'routes/stream/broken.ts': stream("pull(c) { c.error(new Error('cut')) }"),
    'routes/crowd.ts': cached(`async (web) => {
      const count = n()
      await new Promise((resolve) => setTimeout(resolve, 100))
      if ('own' in web.query) web.setCookie('a', 'b')
      return '' + count
    }`),
  },
  { app: {} },
)

/** How each of these requests, in turn, is answered. */
async function hows(path, ...requests) {
  const seen = []
  for (const headers of requests) seen.push((await app.get(path, headers)).how)
  return seen
}

describe('a stored page', () => {
  test('has its view and layouts', async () => {
    const [first, second] = [await app.get('/view'), await app.get('/view')]
    expect(first.text).toMatch(/^<main>page \d+ for anyone<\/main>$/)
    expect([first.how, second.how, second.text]).toEqual(['stored', 'hit', first.text])
    expect(second.headers.get('content-type')).toBe('text/html; charset=utf-8')
  })

  test('keeps its status, headers and bytes, and lets no cache in front keep it', async () => {
    for (const [headers, how] of [
      [{}, /stored/],
      [{}, /hit/],
      [{ cookie: 'a=b' }, /bypass/],
    ]) {
      const response = await app.fetch('/made', { headers })
      expect([response.status, ...new Uint8Array(await response.arrayBuffer())]).toEqual([203, 0, 10, 255])
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'content-type': 'image/x-test',
        'x-own': 'yes',
        'cache-control': 'private, no-cache',
        'cache-status': expect.stringMatching(how),
      })
      expect(response.headers.has('vercel-cdn-cache-control')).toBe(false)
    }
  })

  test('belongs to one host, path and query, and to GET', async () => {
    const urls = ['/plain/a', '/plain/b', '/plain/a?x', '/plain/a?x=1', 'http://other.test/plain/a']
    for (const url of urls) expect(await hows(url, {}, {})).toEqual(['stored', 'hit'])
    const posted = await app.get('/plain/a', {}, 'POST')
    expect(posted.how).toBe('')
    expect(posted.text).not.toBe((await app.get('/plain/a')).text)
  })

  test.each([204, 301, 308])('may have the status %i', async (status) => {
    await app.get(`/status/${status}`)
    expect(await app.get(`/status/${status}`)).toMatchObject({ status, how: 'hit' })
  })

  test.each([206, 302, 304, 401, 404, 500, 503])('never has the status %i', async (status) => {
    await app.get(`/status/${status}`)
    expect(await app.get(`/status/${status}`)).toMatchObject({ status, how: `status ${status}` })
  })

  test('is not made of an error', async () => {
    await app.state({ isDown: 0 })
    expect((await app.get('/throws')).status).toBe(500)
    await app.state({ isDown: false })
    expect(await app.get('/throws')).toMatchObject({ text: 'fine', how: 'stored' })
  })

  test('leaves the middleware to run, and holds none of its headers', async () => {
    const [first, second] = [await app.get('/inside/json'), await app.get('/inside/json')]
    expect([second.how, second.text]).toEqual(['hit', first.text])
    for (const [i, { headers }] of [first, second].entries()) {
      const id = `${i + 1}`
      expect(['x-id', 'x-after', 'link', 'x-frame-options'].map((name) => headers.get(name))).toEqual([
        id,
        id,
        `<${id}>, <own>`,
        null,
      ])
      expect(headers.get('vary')).toMatch(/^origin, accept/i)
    }
    expect((await app.get('/inside/json', { 'x-deny': '1' })).text).toBe('denied')
    expect(await hows('/inside/id', {}, {})).toEqual(Array(2).fill("reads the middleware's x-id"))
    expect(await hows('/inside/nonce', {}, {})).toEqual(Array(2).fill('reads variable nonce'))
  })

  test('is not served by the route that passed it on, outside its own middleware', async () => {
    expect(await hows('/second/open', {}, {})).toEqual(['stored', 'hit'])
    expect((await app.get('/second/open', { 'x-deny': '1' })).text).toBe('denied')
  })
})

describe("one visitor's page", () => {
  test.each(['private', 'no-store', 'cookie', 'authorization', 'star', 'set', 'web', 'shared'])(
    'never reaches another: /me/%s',
    async (name) => {
      const seen = []
      for (const headers of [{ cookie: 'user=a' }, { cookie: 'user=b' }, {}, {}])
        seen.push(await app.get(`/me/${name}`, headers))
      expect(new Set(seen.map(({ text }) => text)).size).toBe(4)
      for (const { headers } of seen) expect(headers.get('cache-control')).toMatch(/private|no-store/i)
    },
  )

  test.each([
    { cookie: 'session=a' },
    { cookie: 'rotas_wrote=1; session=a' },
    { cookie: 'malformed' },
    { authorization: 'Bearer a' },
    { 'x-api-key': 'a' },
  ])('is neither served nor stored for %j', async (headers) => {
    const path = `/view?${encodeURIComponent(JSON.stringify(headers))}`
    const [why] = Object.keys(headers)
    expect(await hows(path, headers, {}, headers, {})).toEqual([why, 'stored', why, 'hit'])
  })

  const token = (name) => ({ 'x-token': name })
  const cookie = (name) => ({ cookie: `_ga=${name}` })
  test.each([
    ['header', token],
    ['hono', token],
    ['all', token],
    ['get', token],
    ['var', token],
    ['get?cookie', cookie],
  ])('is known by what it reads: %s', async (way, as) => {
    const seen = []
    for (const headers of [as('a'), as('b'), {}, as('a'), {}])
      seen.push((await app.get(`/reads/${way}`, headers)).text)
    expect(seen).toEqual(['a', 'b', 'anyone', 'a', 'anyone'])
    expect((await app.get(`/reads/${way}`)).how).toBe(way === 'all' ? 'reads every header' : 'hit')
  })

  test.each(['cookies', 'spread', 'raw'])('is not stored if it reads an ignored cookie: %s', async (way) => {
    expect(await app.get(`/reads/${way}`, cookie('a'))).toMatchObject({
      text: 'a',
      how: 'reads an ignored cookie',
    })
    expect((await app.get(`/reads/${way}`, cookie('b'))).text).toBe('b')
  })

  test('is not stored if it reads where the visitor is', async () => {
    expect(await app.get('/reads/cf')).toMatchObject({ text: 'somewhere', how: 'reads request.cf' })
  })

  test('is not suspected of cookies that the app ignores', async () => {
    const cookies = ['_ga=1; _ga_X=2', '_ga=3;', '__cf_bm=4', '_ga=1; session=a']
    expect(await hows('/analytics', ...cookies.map((each) => ({ cookie: each })))).toEqual([
      'stored',
      'hit',
      'hit',
      'cookie',
    ])
  })
})

describe('variants', () => {
  test.each([
    ['/language', [{ 'accept-language': 'pt' }, 'pt'], [{ 'accept-language': 'en' }, 'en']],
    [
      '/vary/declared',
      [{}, ',,'],
      [{ 'x-size': 's' }, 's,,'],
      [{ cookie: 'theme=dark' }, ',dark,'],
      [{ 'x-plan': 'pro' }, ',,pro'],
    ],
  ])('of %s are kept apart', async (path, ...cases) => {
    for (const how of ['stored', 'hit'])
      for (const [headers, text] of cases) expect(await app.get(path, headers)).toMatchObject({ text, how })
  })

  test('cannot rest on a value that has no spelling', async () => {
    expect((await app.get('/vary/declared?map=1')).status).toBe(500)
  })
})

describe('conditions', () => {
  test('an ETag gives 304, on a miss too', async () => {
    const etag = (await app.get('/digits')).headers.get('etag')
    for (const tags of [etag, `W/${etag}`, `"a,b", ${etag}`, '*']) {
      const { status, text, headers } = await app.get('/digits', { 'if-none-match': tags })
      expect([status, text, headers.get('etag')]).toEqual([304, '', etag])
    }
    expect(await app.get('/digits?new', { 'if-none-match': etag })).toMatchObject({
      status: 304,
      how: 'stored',
    })
    expect((await app.get('/digits?new')).text).toBe('0123456789')
  })

  test.each([
    [{ 'if-none-match': '"other"', 'if-modified-since': 'Wed, 02 Dec 2026 00:00:00 GMT' }, 200, '0123456789'],
    [{ 'if-modified-since': 'Tue, 01 Dec 2026 00:00:00 GMT' }, 304, ''],
    [{ 'if-modified-since': 'Mon, 30 Nov 2026 00:00:00 GMT' }, 200, '0123456789'],
    [{ 'if-modified-since': 'never' }, 200, '0123456789'],
    [{ range: 'bytes=2-4' }, 206, '234', 'bytes 2-4/10'],
    [{ range: 'bytes=8-99' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=7-' }, 206, '789', 'bytes 7-9/10'],
    [{ range: 'bytes=-2' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=10-' }, 416, '', 'bytes */10'],
    [{ range: 'bytes=4-2' }, 200, '0123456789'],
    [{ range: 'bytes=0-1,3-4' }, 200, '0123456789'],
    [{ range: 'bytes=2-4', 'if-range': '"other"' }, 200, '0123456789'],
  ])('%j gives %i', async (headers, status, text, range = null) => {
    const response = await app.get('/digits', headers)
    expect([response.status, response.text, response.headers.get('content-range')]).toEqual([
      status,
      text,
      range,
    ])
  })

  test('HEAD has the headers of GET, and stores nothing', async () => {
    const head = () => app.get('/digits?head', {}, 'HEAD')
    const seen = [await head(), await app.get('/digits?head'), await head()]
    expect(seen.map(({ how, text }) => [how, text])).toEqual([
      ['HEAD', ''],
      ['stored', '0123456789'],
      ['hit', ''],
    ])
    expect(new Set(seen.map(({ headers }) => headers.get('etag'))).size).toBe(1)
    expect(seen[2].headers.get('content-length')).toBe('10')
  })
})

describe('bodies', () => {
  test.each([
    [2 ** 20, 'hit'],
    [2 ** 20 + 1, 'too large or too slow'],
    [10 * 2 ** 20, 'too large or too slow'],
  ])('%i bytes arrive whole: %s', async (bytes, how) => {
    await app.get(`/size/${bytes}`)
    const second = await app.get(`/size/${bytes}`)
    expect([second.text.length, second.how]).toEqual([bytes, how])
  })

  test('a stream is stored if it ends, sent on if it lingers, and an error if it breaks', async () => {
    await app.get('/stream/short')
    expect(await app.get('/stream/short')).toMatchObject({ text: 'ab', how: 'hit' })
    await app.state({ isHeld: true })
    const slow = await app.fetch('/stream/slow', { headers: { 'accept-encoding': 'identity' } })
    await app.state({ isHeld: false })
    expect([await slow.text(), slow.headers.get('cache-status')]).toEqual([
      'ab',
      expect.stringContaining('slow'),
    ])
    expect((await app.get('/stream/broken')).status).toBe(500)
  })
})

test.each([
  ['/crowd', 1],
  ['/crowd?own', 20],
])('twenty requests at once for %s cause %i renders', async (path, renders) => {
  await app.state({ renders: 0 })
  const pages = await Promise.all(Array.from({ length: 20 }, () => app.get(path)))
  expect([new Set(pages.map(({ text }) => text)).size, (await app.state()).renders]).toEqual([
    renders,
    renders,
  ])
})
