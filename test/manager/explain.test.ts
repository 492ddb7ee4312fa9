import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { readApp } from '../../src/build/app.ts'
import { outlineOf } from '../../src/build/report/outline.ts'
import { startApp } from '../../src/testing/index.ts'
import { explain } from '../../src/web/manager/explain.ts'
import { writeApp } from '../support/files.ts'
import { wranglerToml } from '../support/worker.ts'

const locked = (...keys) => `export const locks = ${JSON.stringify(keys)}\n`

// Each file tells in the response that it ran.
const KINDS = {
  route: (file, more = '', method = 'GET') => `import { reparse } from 'rotas'
${more}
export const ${method} = (web) => {
  web.headers.append('x-file', encodeURI('${file}'))
  web.headers.set('x-params', encodeURI(JSON.stringify(web.params)))
  return web.request.headers.has('x-pass') ? reparse : {}
}`,
  middleware: (file, more = '') =>
    `${more}export default async (c, next) => { c.res.headers.append('x-middleware', '${file}'); await next() }`,
  layout: (file) => `$content ${file}`,
  text: (file) => file,
}

function filesOf(folder, listed) {
  return Object.fromEntries(
    Object.entries(listed).map(([name, [kind, ...rest]]) => [
      folder + name,
      KINDS[kind](folder + name, ...rest),
    ]),
  )
}

const SHOP = filesOf('applications/shop/', {
  'routes/_middleware.ts': ['middleware'],
  'routes/index.ts': ['route'],
  'routes/[id=int].ts': ['route'],
  'public/a.css': ['text'],
})

function site(folder, settings) {
  const config = {
    applications: { shop: { locks: ['Shop'] } },
    addresses: [
      { starts: '/p/7', locks: ['Seven'] },
      { ends: '/all', layout: '_plain' },
      { pattern: '/admin/%d+', locks: ['Digits'] },
      { matches: '/old', controller: '_old', layout: false, locks: ['Old'] },
    ],
    ...settings,
  }
  return {
    [`${folder}rotas.config.ts`]: `export default ${JSON.stringify(config)}`,
    [`${folder}routes/_identity.ts`]: `export const signIn = '/admin/in'
export default (web) => ({ id: 1, keys: web.request.headers.get('x-keys').split(',') })`,
    ...filesOf(folder, {
      'routes/_middleware.ts': ['middleware'],
      'routes/_layout.op': ['layout'],
      'routes/_plain.op': ['layout'],
      'routes/_404.op': ['text'],
      'routes/_old.ts': ['route'],
      'routes/_old.op': ['text'],
      'routes/index.ts': ['route'],
      'routes/café.ts': ['route', locked('Own')],
      'routes/a.css.ts': ['route', '', 'ALL'],
      'routes/p/all.ts': ['route'],
      'routes/p/all.op': ['text'],
      'routes/p/[id=int].ts': ['route', '', 'POST'],
      'routes/p/[slug].ts': ['route'],
      'routes/p/[slug].op': ['text'],
      'routes/p/[slug]/[...rest].ts': ['route'],
      'routes/query.ts': ['route', `export const path = '/p/all{?q}'`, 'PUT'],
      'routes/glob.ts': ['route', `export const path = { glob: '/p/*.css' }`],
      'routes/admin/_middleware.ts': ['middleware', locked('Admin')],
      'routes/admin/_layout.op': ['layout'],
      'routes/admin/_404.op': ['text'],
      'routes/admin/in.ts': ['route'],
      'routes/admin/in.op': ['text'],
      'routes/admin/[id=int].ts': ['route'],
      'routes/admin/[id=int].op': ['text'],
      'public/a.css': ['text'],
      'public/é.css': ['text'],
      'public/about.html': ['text'],
      'public/docs/index.html': ['text'],
      'public/admin/a.css': ['text'],
      'public/admin/about.html': ['text'],
      'public/admin/docs/index.html': ['text'],
      'public/_private/a.css': ['text'],
    }),
  }
}

const assets = (first, more = '') =>
  wranglerToml(
    `[assets]\ndirectory = ".rotas/public"\nbinding = "ASSETS"\nrun_worker_first = ${JSON.stringify(first)}\n${more}`,
  )
const GUARDED = ['/admin/*', '/shop/*', '/_private/*']

const APPS = {
  'one site': [
    { ...site('', { looseAddresses: true }), 'wrangler.toml': assets([...GUARDED, '!/shop/7*']) },
    ['platform', 'guarded', 307],
  ],
  'a prefix': [
    {
      ...site('', { prefix: '/base' }),
      'wrangler.toml': assets(GUARDED, 'html_handling = "drop-trailing-slash"'),
    },
    ['platform', 'worker', 'guarded', 307],
  ],
  'a suffix': [
    {
      ...site('', { suffix: '.html' }),
      'wrangler.toml': assets(GUARDED, 'html_handling = "force-trailing-slash"'),
    },
    ['platform', 'guarded', 307],
  ],
  'three sites': [
    {
      ...site('', {}),
      ...site('sites/a.test/', { prefix: '/base', suffix: '.html', looseAddresses: true }),
      ...site('sites/b.test/', { domains: ['c.test'], suffix: '.html' }),
      'wrangler.toml': assets(['/_sites/*']),
    },
    ['worker', 'guarded'],
  ],
}

const pick = fc.constantFrom
const request = fc.record({
  method: pick('GET', 'GET', 'GET', 'GET', 'GET', 'HEAD', 'POST', 'PUT', 'OPTIONS'),
  host: pick('localhost', 'a.test', 'www.a.test', 'b.test.localhost:8787', 'c.test'),
  prefix: pick('', '', '/base'),
  folder: pick(
    '',
    '',
    '',
    '/p',
    '/p',
    '/P',
    '/p/x',
    '/admin',
    '/admin',
    '/Admin',
    '/%61dmin',
    '/shop',
    '/_private',
  ),
  name: pick(
    ...'/ /7 /007 /all /ALL /in /old /café /Cafe /a.css /%61.css /é.css /about /docs /docs/index /a%2Fb /%ff'.split(
      ' ',
    ),
    '',
  ),
  ending: pick('', '', '', '', '/', '.html', '?q=1'),
})

test.each(Object.entries(APPS))(
  'with %s, a request is explained as the Worker answers it',
  async (_, [files, kinds]) => {
    const root = writeApp({ ...SHOP, ...files })
    await using app = await startApp({ root })
    // The Manager has the outline as JSON.
    const outline = JSON.parse(JSON.stringify(outlineOf(readApp(root))))
    const seen = new Set()

    const property = fc.asyncProperty(request, async ({ method, host, prefix, folder, name, ending }) => {
      const url = new URL(`http://${host}${prefix + folder + name || '/'}${ending}`)
      const said = explain(outline, method, url)
      const { locks = [], layouts = [], next = [] } = said
      const send = async (keys, more) => {
        const response = await app.fetch(url.href, { method, headers: { 'x-keys': keys.join(), ...more } })
        return {
          status: response.status,
          header: (key) => response.headers.get(key) ?? undefined,
          text: await response.text(),
        }
      }
      const { status, header, text } = await send(locks)
      seen
        .add(said.status)
        .add(said.static)
        .add(locks.length > 0 && 'locks')
        .add(next.length > 0 && 'next')

      expect(status).toBe(said.status ?? 200)
      expect(header('location')).toBe(said.location)
      expect(header('allow')).toBe(said.allow)
      expect(header('x-middleware') ?? '').toBe((said.middleware ?? []).join(', '))
      for (const key of locks) expect((await send(locks.filter((other) => other !== key))).status).toBe(403)
      expect(decodeURI(header('x-file') ?? '')).toBe(said.address ? said.file : '')
      expect(header('x-params') && JSON.parse(decodeURI(header('x-params')))).toEqual(said.params)
      if (!said.file) return
      const page = said.view ? [said.view, ...layouts].join(' ') : '{}'
      // A _404 page has layouts too, which are not listed.
      const body = said.address ? text : text.split(' ')[0]
      expect(body).toBe(method === 'HEAD' ? '' : said.address ? page : said.file)
      if (!said.address) return
      const passed = await send(['Admin', 'Shop', 'Seven', 'Digits', 'Old', 'Own'], { 'x-pass': '1' })
      expect(decodeURI(passed.header('x-file'))).toBe([said.file, ...next].join(', '))
    })
    // Few random requests are OPTIONS for a route below the prefix.
    const rare = {
      method: 'OPTIONS',
      host: 'localhost',
      prefix: '/base',
      folder: '/p',
      name: '/all',
      ending: '',
    }
    await fc.assert(property, { seed: 8, numRuns: 351, examples: [[rare]] })
    expect([...seen]).toEqual(expect.arrayContaining([...kinds, 204, 308, 404, 405, 'locks', 'next']))
  },
)
