import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build as bundle } from 'esbuild'
import { expect, test } from 'vitest'
import { build } from '../../src/build/build.ts'
import { writeApp } from '../support/files.ts'
import { wranglerToml } from '../support/worker.ts'

const GET = "export const GET = () => 'x'\n"
const config = (text) => ({ 'rotas.config.ts': `export default { ${text} }` })
const address = (text) => config(`addresses: [{ ${text} }]`)
const assets = (text) => ({ 'wrangler.toml': wranglerToml(`[assets]\n${text}`) })
const IDENTITY = { 'routes/_identity.ts': 'export default () => undefined' }
const TOOL = { 'applications/tool/routes/index.ts': GET }

test.each([
  [{ 'sites/my site/routes/a.ts': GET }, 'sites/my site:1:1: my site is not a domain'],
  [
    { 'sites/a.test/routes/a.ts': GET, 'sites/www.A.test/routes/a.ts': GET },
    'sites/a.test/ answers a.test too',
  ],
  [
    { 'sites/a.test/rotas.config.ts': 'export default { database: {} }' },
    'sites/a.test/rotas.config.ts:1:18: database is not a setting here',
  ],
  [{ 'sites/a.test/migrations/1.sql': '' }, "move this site's migrations to migrations/"],
  [{ 'sites/a.test/public/a.css': '', ...assets('directory = "public"') }, 'set directory = ".rotas/public"'],
  [
    { 'sites/a.test/routes/a.ts': GET, 'public/a.css': '', ...assets('directory = "./.rotas/public/"') },
    'public/a.css would be served on every site',
  ],
  [
    {
      ...config("applications: { tool: '' }"),
      'applications/tool/public/a.css': '',
      ...assets('directory = "public"'),
    },
    'set directory',
  ],
  [config("applications: { nope: '/x' }"), 'rotas.config.ts:1:34: there is no application nope'],
  [config("applications: { a: { package: 'not-here' } }"), 'run npm install not-here'],
  [config("applications: { '../a': '/x' }"), "an application's id has lower-case letters"],
  [{ ...TOOL, ...config("applications: { tool: 'x/' }") }, "write a path such as '/blog'"],
  [{ ...TOOL, ...config("applications: { tool: '/a' }") }, 'GET /a is also claimed by routes/a.ts'],
  [
    {
      'applications/tool/migrations/1.sql': 'select 1;',
      'sites/a.test/applications/tool/migrations/1.sql': 'select 2;',
      'sites/a.test/rotas.config.ts': 'export default { applications: { tool: {} } }',
    },
    'a migration cannot be overridden',
  ],
  [
    { 'applications/tool/migrations/1.sql': '\nselect nope;', ...config('applications: { tool: {} }') },
    'applications/tool/migrations/1.sql:2:1: no such column',
  ],
  [address("view: 'a'"), 'routes/a.ts has no view; name it as the controller'],
  [address("starts: '/a', ends: 'b', layout: false"), 'rotas.config.ts:1:30: an address has one selector'],
  [address("starts: '/a'"), 'this address does nothing'],
  [address("matches: '/b', view: 'nope'"), 'there is no routes/nope.op to show'],
  [address("pattern: '/(b', controller: 'a'"), 'this ( is never closed'],
  [address("starts: '/a', locks: ['Admin']"), 'nothing says who holds which keys'],
  [
    { ...TOOL, ...config("applications: { tool: { locks: ['Admin'] } }") },
    'nothing says who holds which keys',
  ],
  [
    { 'routes/b/_middleware.ts': "export const locks = ['Admin']" },
    'routes/b/_middleware.ts:1:14: nothing says who holds',
  ],
  [
    { ...IDENTITY, 'sites/a.test/routes/a.ts': `${GET}export const locks = ['A']` },
    'add sites/a.test/routes/_identity.ts',
  ],
  [
    { ...IDENTITY, ...address("matches: '/b', controller: 'a', locks: ['Admin']") },
    'routes/a.ts also answers at /a, without the lock Admin',
  ],
  [
    { ...IDENTITY, 'routes/b.ts': `${GET}export const locks = 'Admin'` },
    'routes/b.ts:2:22: the build reads locks without running the file; write a list',
  ],
  [
    { ...IDENTITY, 'routes/b.ts': `${GET}export { locks } from './_locks.ts'` },
    'the build reads locks without running the file',
  ],
  [{ ...IDENTITY, 'routes/_404.ts': `${GET}export const locks = ['A']` }, 'a lock here would guard nothing'],
  [
    { ...IDENTITY, 'routes/b/_middleware.ts': "export const locks = ['A']\nexport * from './_more.ts'" },
    'cannot see through export *',
  ],
  [{ ...IDENTITY, 'routes/b.html': "<? export const locks = ['A'] ?>" }, 'routes/b.html:1:'],
  [
    { ...IDENTITY, 'routes/_middleware.ts': "export const locks = ['A']", 'public/a.css': '' },
    'though its address has the lock A',
  ],
  [
    { ...IDENTITY, 'routes/b.ts': `${GET}export const lock = ['A']` },
    'routes/b.ts:2:14: this would guard nothing; rename lock to locks',
  ],
  [
    { ...IDENTITY, ...address("pattern: 'staff/.*', locks: ['A']") },
    "an address starts with /; write '/staff/.*'",
  ],
  [{ ...IDENTITY, ...address("starts: '/admin/*', locks: ['A']") }, 'starts takes plain text'],
  [
    { ...IDENTITY, ...address("matches: '/plan.html', locks: ['A']"), 'public/plan.html': '' },
    'public/plan.html would be served to anyone',
  ],
  [
    {
      'applications/tool/routes/index.ts': `${GET}export const locks = ['A']`,
      'sites/a.test/applications/tool/routes/index.js': GET,
      'sites/a.test/rotas.config.ts': 'export default { applications: { tool: {} } }',
    },
    'would drop its locks; add export const locks = ["A"]',
  ],
  [
    { ...IDENTITY, 'routes/b/_middlewares.ts': "export const locks = ['A']" },
    'go in a file called _middleware.ts',
  ],
  [config("applications: { a: { package: 'hono' } }"), 'the package hono is no application'],
  [{ 'routes/b/_identity.ts': 'export default () => undefined' }, 'at the top of routes/'],
  [{ ...config('looseAddresses: true'), 'routes/á.ts': GET }, 'only by case or accents'],
])('%j fails the build', async (files, message) => {
  await expect(build(writeApp({ 'routes/a.ts': GET, ...files }))).rejects.toThrow(message)
})

test('a view that two sites compile alike is emitted once', async () => {
  const enabling = 'export default { applications: { tool: {} } }'
  const { views } = await build(
    writeApp({
      'applications/tool/routes/index.op': 'x',
      'sites/a.test/rotas.config.ts': enabling,
      'sites/b.test/rotas.config.ts': enabling,
    }),
  )
  expect(views.map(({ module }) => module)).toEqual(['views/applications/tool/routes/index.op.ts'])
})

test('an app with one plain route carries none of the optional code', async () => {
  const root = writeApp({ 'routes/a.ts': GET })
  await build(root)
  const { metafile } = await bundle({
    entryPoints: [join(root, '.rotas/worker.js')],
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
  })
  const shipped = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  )
  expect(
    shipped
      .map(([file]) => file)
      .filter((file) => /web\/(?:\w+\/|locks|files|base|link|dev)|cosmo|model/.test(file)),
  ).toEqual([])
  expect(readFileSync(join(root, '.rotas/worker.js'), 'utf8')).toContain(
    'export default rotas.createApp(site0)',
  )
})
