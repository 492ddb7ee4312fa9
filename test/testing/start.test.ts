import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, expect, onTestFinished, test, vi } from 'vitest'
import { startApp } from '../../src/testing/index.ts'
import { fakeCloudflare } from '../support/cloudflare.ts'
import { writeApp } from '../support/files.ts'

const HEAD = 'name = "notes"\nmain = ".rotas/worker.js"\ncompatibility_date = "2026-12-01"\n'
const DEVELOPING = '// What a running wrangler dev is serving.'

const root = writeApp({
  'wrangler.toml': `${HEAD}
[build]
command = "exit 1"
[vars]
remote = "kept"
[assets]
directory = "public"
[[d1_databases]]
binding = "DB"
database_name = "notes"`,
  '.rotas/worker.js': DEVELOPING,
  '.dev.vars': 'SECRET=local\nKEY=local',
  'public/a.txt': 'an asset',
  'migrations/0001_note.sql': `create table note (id integer primary key, text text); insert into note values (1, 'first');`,
  'word.ts': `export const word = 'Notes'`,
  'routes/index.op': '$word: $notes[[<li>$text</li>]]',
  'routes/index.ts': `import { word } from '../word.ts'
    export const GET = (web) => ({ word, notes: web.models.note.findAll() })
    export const POST = async (web) => {
      await web.models.note.new({ text: (await web.input()).text }).save()
      return web.redirect('/', 303)
    }`,
  'routes/echo.ts': `export const ALL = async ({ request }) => [request.method, request.url, await request.text()]`,
  'routes/env.ts': `export const GET = ({ env }) => [env.remote, env.SECRET, env.KEY]`,
  'routes/fail.ts': `export const GET = () => { throw new Error('out of ink') }`,
})
const [app, other] = await Promise.all([
  startApp({ root, vars: { KEY: 'test' } }),
  startApp({ root: pathToFileURL(root) }),
])
afterAll(() => Promise.all([app.close(), other.close()]))

const text = async (each, ...args) => (await each.fetch(...args)).text()

test('apps started together from one folder each have a migrated database of their own', async () => {
  await app.db.prepare(`insert into note (text) values ('mine')`).run()
  expect(await text(app, '/')).toBe('Notes: <li>first</li><li>mine</li>')
  expect(await text(other, '/')).toBe('Notes: <li>first</li>')
})

test('the output and the database of wrangler dev are left alone, and no build is left behind', () => {
  expect(readdirSync(root).filter((name) => name.startsWith('.rotas'))).toEqual(['.rotas'])
  expect(readdirSync(join(root, '.rotas'))).toEqual(['worker.js'])
  expect(readFileSync(join(root, '.rotas/worker.js'), 'utf8')).toBe(DEVELOPING)
  expect(existsSync(join(root, '.wrangler/state'))).toBe(false)
})

test('a form is posted, and its redirect is followed only on request', async () => {
  const body = new FormData()
  body.set('text', 'posted')
  expect((await app.fetch('/', { method: 'POST', body })).status).toBe(303)
  expect(await text(app, '/', { method: 'POST', body, redirect: 'follow' })).toMatch(/posted.*posted/)
})

test('a request is a path, a URL of any host, or a Request', async () => {
  const echo = async (...args) => JSON.parse(await text(app, ...args))
  expect(await echo('echo?a=1')).toEqual(['GET', `${app.origin}/echo?a=1`, ''])
  expect(await echo(new URL('http://shop.localhost/echo'))).toEqual(['GET', 'http://shop.localhost/echo', ''])
  const request = new Request('http://localhost/echo', { method: 'PUT', body: 'é' })
  expect(await echo(request)).toEqual(['PUT', 'http://localhost/echo', 'é'])
})

test('assets are served, over plain HTTP too', async () => {
  expect(await text(app, '/a.txt')).toBe('an asset')
  expect(await (await fetch(`${app.origin}/a.txt`)).text()).toBe('an asset')
})

test('vars override .dev.vars and leave the rest', async () => {
  expect(JSON.parse(await text(app, '/env'))).toEqual(['kept', 'local', 'test'])
  expect(other.env.KEY).toBe('local')
})

test('an error is hidden as in production, and its cause is in the logs', async () => {
  expect(await text(app, '/fail')).not.toContain('out of ink')
  await expect.poll(() => app.logs().join()).toContain('out of ink')
})

test("a Worker of the app's own gets the new build, needs no database, and stops when disposed of", async () => {
  const own = writeApp({
    'wrangler.jsonc': `{ "name": "own", "main": "src/worker.ts", "compatibility_date": "2026-12-01", } // mine`,
    '.rotas/worker.js': DEVELOPING,
    'src/worker.ts': `import app from '../.rotas/worker.js'
      export default { fetch: async (...args) => new Response('own ' + await (await app.fetch(...args)).text()) }`,
    'routes/index.ts': `export const GET = () => 'route'`,
  })
  let origin
  {
    await using started = await startApp({ root: own })
    origin = started.origin
    expect(await text(started, '/')).toBe('own route')
  }
  await expect(fetch(origin)).rejects.toThrow('fetch failed')
})

test('a binding that is marked as remote stays local, in the environment that CLOUDFLARE_ENV names', async () => {
  const cloud = await fakeCloudflare()
  for (const [name, value] of Object.entries({ ...cloud.variables, CLOUDFLARE_ENV: 'staging' }))
    vi.stubEnv(name, value)
  onTestFinished(() => vi.unstubAllEnvs())
  await using started = await startApp({
    root: writeApp({
      'wrangler.toml': `${HEAD}[env.staging]
        build = { command = "exit 1" }
        d1_databases = [{ binding = "DB", database_id = "the-real-one", remote = true }]`,
      'migrations/0001_a.sql': 'create table a (b); insert into a values (1);',
      'routes/index.ts': 'export const GET = (web) => web.models.a.findAll()',
    }),
  })
  expect([await text(started, '/'), cloud.requests]).toEqual(['[{"b":1}]', []])
})

test.each([
  [{ 'routes/a.op': '$x[[' }, /^routes\/a.op:1:3: this \[\[ is never closed/],
  [{ 'routes/a.ts': `export { GET } from './absent.ts'` }, /^routes\/a.ts:1:21: Could not resolve/],
  [{ 'routes/a.ts': `export { GET } from 'absent'` }, /Could not resolve "absent"/],
  [{ 'routes/a.op': '', 'migrations/0001_a.sql': 'create table a (b);' }, /no D1 binding called DB/],
  [{}, /no such folder in .*\.scratch/],
])('a mistake in the app is named, and nothing is left behind: %j', async (files, message) => {
  const broken = writeApp({ 'wrangler.toml': HEAD, ...files })
  await expect(startApp({ root: broken })).rejects.toThrow(message)
  expect(readdirSync(broken).filter((name) => name.startsWith('.rotas'))).toEqual([])
})
