import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { send } from '../support/http.ts'
import { serve, wranglerToml } from '../support/worker.ts'

/** The header holds the user's keys. No cookie or credential marks the request, so only the lock keeps the cache out. */
const IDENTITY = `
  export const signIn = '/sign-in', signOut = '/sign-out'
  export default ({ request }) => {
    const keys = request.headers.get('x-keys')
    return keys === 'broken' ? 'yes' : keys && { id: 1, name: 'Ann', keys: keys.split(',') }
  }`
const as = (keys, more = {}) => ({ ...more, headers: { 'x-keys': keys, ...more.headers } })

const CACHED = `import { cache } from 'rotas/cache'
  export const GET = cache((web) => { web.headers.set('x-secret', 'SECRET'); return 'SECRET' }, { ignoreCookies: ['*'] })`
const ADMIN = "export const locks = ['Admin']"

const FILES = {
  'wrangler.toml': wranglerToml(
    '[assets]\ndirectory = "public"\nbinding = "ASSETS"\nrun_worker_first = ["/admin/*", "/papers/*", "/plan", "/notes/"]',
  ),
  'public/admin/report.txt': 'SECRET',
  'public/papers/plan.txt': 'SECRET',
  'public/plan.html': 'SECRET',
  'public/notes/index.html': 'SECRET',
  'applications/wiki/routes/admin/inside.op': 'SECRET',
  'routes/_twice.op': 'SECRET',
  'routes/twice.op': "$include{ '_twice.op' }",
  'routes/careless.ts': `export const GET = (web) => {
    for (const name of ['cache-control', 'cdn-cache-control']) web.headers.set(name, 'public, max-age=60')
    return web.page('admin/_part.op') }`,
  'routes/_identity.ts': IDENTITY,
  'routes/sign-in.op': 'Sign in',
  'routes/who.op': '$if{ web.user }[[$web|user|name $(#web.user.keys)]],[[nobody]]',
  'routes/members.ts': "export const locks = ['Guest']\nexport const ALL = () => 'members'",
  'routes/both.ts': "export const locks = ['Admin', 'Editor']\nexport const GET = () => 'both'",
  'routes/résumé.ts': `${ADMIN}\n${CACHED}`,
  'routes/viewed.ts': `${ADMIN}\nexport const GET = () => ({})`,
  'routes/viewed.op': 'SECRET',
  'routes/admin/_middleware.ts': ADMIN,
  'routes/admin/_layout.op': 'SECRET $content',
  'routes/admin/_404.op': 'SECRET',
  'routes/admin/index.op': 'SECRET',
  'routes/admin/_part.op': 'SECRET',
  'routes/admin/cached.ts': CACHED,
  'routes/admin/public.ts':
    "export const GET = () => new Response('SECRET', { headers: { 'cache-control': 'public, max-age=60' } })",
  'routes/admin/data.ts': "export const GET = () => ({ word: 'SECRET' })",
  'routes/admin/early/_middleware.ts': "export default (c) => c.text('SECRET')",
  'routes/admin/early/x.op': 'unseen',
  'routes/admin/[...rest].ts': "import { reparse } from 'rotas'\nexport const POST = () => reparse",
  'routes/pass/[id=int].ts': "import { reparse } from 'rotas'\nexport const GET = () => reparse",
  'routes/pass/[name].ts': `${ADMIN}\n${CACHED}`,
  'routes/post/[id=int].ts': `import { cache } from 'rotas/cache'
    export const GET = cache((web) => (web.params.id === 7 ? 'SECRET' : 'open'))`,
  'routes/wiki/[...path].ts': `export const GET = (web) => {
    const path = new URL(web.params.path.replaceAll('\\\\', '/').replace(/\\/+/g, '/').replace(/^\\//, ''), 'http://x/').pathname
    return /^\\/(staff\\/|draft-\\d)/i.test(decodeURIComponent(path).normalize('NFD').replace(/\\p{M}/gu, '')) ? 'SECRET' : 'open' }`,
  'routes/files/[...path].ts': 'export const GET = (web) => web.serveStatic(web.params.path)',
  'routes/include.op': "$include{ 'admin/_part.op' }",
  'routes/include-page.html': "<? include('viewed.op') ?>",
  'routes/include-data.op': "$include{ 'admin/data' }$word",
  'routes/forward.op': "$forward{ 'admin/index' }",
  'routes/framed.op': "$layout{ 'admin/_layout' }",
  'routes/named/[...name].ts': 'export const GET = (web) => web.page(web.params.name)',
  'routes/_vault.op': 'SECRET',
  'routes/_wrapper.op': "$include{ 'admin/index.op' }",
  'applications/tool/routes/index.op': 'SECRET',
  'applications/tool/routes/_part.op': 'SECRET',
  'applications/tool/routes/_middleware.ts':
    "export default async (c, next) => { c.header('x-secret', 'SECRET'); await next() }",
  'rotas.config.ts': `export default {
    looseAddresses: true,
    applications: { tool: { locks: ['Admin'] }, wiki: '' },
    addresses: [
      { matches: '/alias', view: 'admin/index' },
      { matches: '/alias-view', view: 'viewed.op' },
      { matches: '/alias-include', view: '_wrapper' },
      { matches: '/alias-layout', view: 'who', layout: 'admin/_layout' },
      { matches: '/alias-tool', view: 'tool/_part' },
      { matches: '/post/7', locks: ['Admin'] },
      { starts: '/wiki/staff/', locks: ['Admin'] },
      { pattern: '/wiki/Draft%-%d+', locks: ['Admin'] },
      { starts: '/papers/', locks: ['Admin'] },
      { matches: '/plan.html', locks: ['Admin'] },
      { matches: '/notes/', locks: ['Admin'] },
      { matches: '/once', view: '_twice', locks: ['Admin'] },
      { matches: '/again', view: '_twice', locks: ['Guest'] },
      { matches: '/vault', view: '_vault', locks: ['Admin'] },
    ],
  }`,
}

const LOCKED = [
  ...['/admin/inside', '/notes/', '/once', '/twice', '/careless'],
  ...[
    '/résumé',
    '/viewed',
    '/admin',
    '/admin/cached',
    '/admin/public',
    '/admin/early/x',
    '/admin/report.txt',
  ],
  ...['/papers/plan.txt', '/pass/1', '/post/7', '/wiki/staff/pay', '/wiki/Draft-1', '/tool', '/vault'],
  ...['/include', '/include-page', '/include-data', '/forward', '/framed'],
  ...['/named/admin/_part', '/named/tool/_part', '/named/_vault'],
  ...['/alias', '/alias-view', '/alias-include', '/alias-layout', '/alias-tool'],
]

describe('locks', () => {
  const app = serve(FILES)

  test.each(LOCKED)(
    '%s opens to the key, refuses a user without it, and sends a stranger to sign in',
    async (path) => {
      const opened = await app.fetch(path, as('Admin'))
      expect([
        await opened.text(),
        opened.headers.get('cache-control'),
        opened.headers.get('cdn-cache-control'),
      ]).toEqual([expect.stringContaining('SECRET'), 'private, no-store', null])
      const refused = await app.fetch(path, as('Editor'))
      expect([refused.status, await refused.text(), refused.headers.get('x-secret')]).toEqual([
        403,
        'Forbidden',
        null,
      ])
      const stranger = await app.fetch(`${path}?a=b&c`)
      expect([stranger.status, stranger.headers.get('location')]).toEqual([
        302,
        `/sign-in?next=${encodeURIComponent(`${encodeURI(path)}?a=b&c`)}`,
      ])
    },
  )

  test('a JSON client gets 401, and a form is sent to sign in with no way back', async () => {
    const response = await app.fetch('/members', { headers: { accept: 'application/json' } })
    expect([response.status, await response.json()]).toEqual([401, { error: 'Sign in first' }])
    const posted = await app.fetch('/members', { method: 'POST' })
    expect([posted.status, posted.headers.get('location')]).toEqual([303, '/sign-in'])
  })

  test('every user holds Guest, and each of several locks needs its key', async () => {
    const status = async (path, keys) => (await app.fetch(path, as(keys))).status
    expect([
      await status('/members', 'Other'),
      await status('/both', 'Admin'),
      await status('/both', 'Editor,Admin'),
    ]).toEqual([200, 403, 200])
  })

  test('a view can tell who is signed in', async () => {
    expect([await app.text('/who'), await app.text('/who', as('A,B'))]).toEqual(['nobody', 'Ann 3'])
  })

  test('what is not a user opens nothing', async () => {
    expect((await app.fetch('/members', as('broken'))).status).toBe(500)
  })

  test.each(['/post/70', '/wiki/staffing', '/wiki/Draft-x'])('%s is not locked', async (path) => {
    expect(await app.text(path)).toBe('open')
  })

  test('no spelling of a locked address gets its content, from the cache either', async () => {
    const ACCENTED = { a: 'á', e: 'è', i: 'ï', é: 'e', s: 'ś', u: 'ü' }
    const escaped = (character) => [...Buffer.from(character)].map((byte) => `%${byte.toString(16)}`).join('')
    const rarely = (usual, ...others) =>
      fc.oneof({ arbitrary: fc.constant(usual), weight: 8 }, fc.constantFrom(...others))
    const respell = (c) =>
      c === '/'
        ? rarely(
            c,
            '//',
            '%2F',
            '%2f',
            '\\',
            '%5C',
            '/./',
            '/%2e/',
            '/x/../',
            '/x%2F..%2F',
            '/x/%2E%2E/',
            '%252F',
          )
        : rarely(c, c.toUpperCase(), escaped(c), ACCENTED[c] ?? c, `${c}\u0301`, /\d/.test(c) ? `00${c}` : c)
    const spelling = fc
      .constantFrom(
        ...LOCKED,
        '/plan',
        '/notes/index.html',
        '/files/plan.html',
        '/files/notes/',
        '/files/admin/report.txt',
        '/files/papers/plan.txt',
      )
      .chain((path) =>
        fc
          .tuple(
            ...[...path.slice(1)].map(respell),
            rarely('', '/', '/.', '//', '?', '?x=/../', ';', '%20', '%00'),
          )
          .map((parts) => `/${parts.join('')}`.replace(/[^\0-~]/gu, escaped)),
      )
    const follow = async (path, init, left = 3) => {
      const response = await send(app, '', path, init)
      const isRespelled = left > 0 && [307, 308].includes(response.status)
      return isRespelled ? follow(response.headers.location, init, left - 1) : response
    }
    let opened = 0
    await fc.assert(
      fc.asyncProperty(
        spelling,
        fc.constantFrom('GET', 'GET', 'HEAD', 'POST', 'OPTIONS'),
        async (path, method) => {
          // Whoever holds the key asks first, so that the cache has every chance to keep the page.
          if ((await follow(path, as('Admin'))).text.includes('SECRET')) opened++
          for (const init of [{ method }, as('Editor', { method })])
            expect(JSON.stringify(await follow(path, init))).not.toContain('SECRET')
        },
      ),
      { seed: 8, numRuns: 400 },
    )
    expect(opened).toBeGreaterThan(150)
  })
})

describe.each([
  ['its middleware', { 'routes/_middleware.ts': ADMIN }],
  ['an address', { 'rotas.config.ts': "export default { addresses: [{ starts: '/', locks: ['Admin'] }] }" }],
])('a site that is all locked by %s', (_, files) => {
  const app = serve({
    ...files,
    'routes/_identity.ts': IDENTITY,
    'routes/_layout.op': 'SECRET $content',
    'routes/_404.op': 'lost',
    'routes/sign-out.ts': "export const POST = () => 'out'",
    'routes/sign-in.op': 'Sign in',
    'routes/sign-in.ts':
      "import { reparse } from 'rotas'\nexport const GET = (web) => (web.query.pass ? reparse : web.query.lost ? web.notFound() : {})",
    'routes/[...rest].ts': "export const ALL = () => 'SECRET'",
  })

  test('still has its sign-in page, with no layout, and nothing behind that page', async () => {
    expect(await app.text('/sign-in')).toBe('Sign in')
    expect(await app.text('/sign-out', as('Other', { method: 'POST' }))).toBe('out')
    expect(await app.text('/sign-in?lost=1')).not.toContain('SECRET')
    expect((await app.fetch('/sign-in?pass=1')).status).toBe(302)
    expect((await app.fetch('/sign-in', { method: 'POST' })).status).toBe(303)
  })
})

describe('a provider that works as middleware', () => {
  const app = serve({
    'routes/api/_middleware.ts': `${ADMIN}
      export default (c, next) => { c.set('claims', c.req.header('x-keys')); return next() }`,
    'routes/_middleware.ts': "export default async (c, next) => { await c.get('web').user(); await next() }",
    'routes/_identity.ts':
      "export default ({ hono }) => hono.get('claims') && { id: 1, keys: [hono.get('claims')] }",
    'routes/api/index.ts': "export const GET = () => 'in'",
  })

  test('runs before the lock, and with no signIn a stranger gets 401', async () => {
    expect([await app.text('/api', as('Admin')), (await app.fetch('/api')).status]).toEqual(['in', 401])
  })
})
