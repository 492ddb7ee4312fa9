import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { unwatched } from '../../src/build/report/watching.ts'
import { readWrangler } from '../../src/build/wrangler.ts'
import { rotas, writeApp } from '../support/files.ts'

const GET = `export const GET = () => ''\n`

test('check passes a sound app, and writes nothing', () => {
  const root = writeApp({
    'rotas.config.ts': `export default { applications: { shop: '/shop' } }`,
    'applications/shop/migrations/0001.sql': 'create table item (id integer primary key);',
    'applications/shop/routes/index.op': 'shop',
    'routes/index.ts': `import './_b.ts'\n${GET}`,
    'routes/_b.ts': '',
  })
  const before = readdirSync(root, { recursive: true })
  expect(rotas(root, 'check', '--strict')).toMatchObject({
    status: 0,
    stdout: 'Found 0 errors and 0 warnings\n',
  })
  expect(readdirSync(root, { recursive: true })).toEqual(before)
})

test.each([
  ['a broken view', { 'routes/a.op': '$x[[' }],
  ['a missing import', { 'routes/a.ts': `import './_gone.ts'\n${GET}` }],
  [
    'a missing export',
    {
      'routes/a.ts': `import { y } from './_b.ts'\nexport const GET = () => y`,
      'routes/_b.ts': 'export const x = 1',
    },
  ],
  ["a missing import in a site's route", { 'sites/a.test/routes/a.ts': `import './_gone.ts'\n${GET}` }],
  ['no app', {}],
])('check fails for %s as the build does', (_, files) => {
  const root = writeApp(files)
  const { status, stderr } = rotas(root, 'check')
  const asJson = rotas(root, 'check', '--json')
  expect([status, asJson.status]).toEqual([1, 1])
  expect(stderr).toBe(rotas(root, 'build').stderr)
  expect(stderr).toContain(JSON.parse(asJson.stdout).errors[0].message)
})

test('an untranslated term is a warning, which fails only --strict', () => {
  const root = writeApp({
    'routes/index.op': '$(l.hello)',
    'vocabulary/en.json': '{ "hello": "Hello", "bye": "Bye" }',
    'vocabulary/fr.json': '{ "hello": "Salut" }',
  })
  expect(rotas(root, 'check')).toMatchObject({ status: 0, stdout: 'Found 0 errors and 1 warning\n' })
  const { status, stdout } = rotas(root, 'check', '--strict', '--json')
  expect(status).toBe(1)
  expect(JSON.parse(stdout)).toMatchObject({
    errors: [],
    warnings: [
      { file: 'vocabulary/en.json', message: expect.stringContaining('bye is not translated into fr') },
    ],
  })
})

test.each([
  ['', '"routes", "sites", "worker.ts"'],
  ['watch_dir = "routes"', '"sites", "worker.ts"'],
  ['watch_dir = ["./routes/", "site", "worker.ts"]', '"sites"'],
  ['watch_dir = ["routes", "sites/a.test", "worker.ts"]', '"sites"'],
  ['watch_dir = ["routes", "sites/a.test", "sites/b.test/routes", "worker.ts"]', undefined],
  ['watch_dir = "."', undefined],
])('with [build] %s, what is left to watch is %s', (line, missing) => {
  const root = writeApp({
    'wrangler.toml': `[build]\ncommand = "rotas build"\n${line}`,
    'routes/a.op': '',
    'sites/a.test/routes/a.op': '',
    'sites/b.test/routes/a.op': '',
    'worker.ts': '',
  })
  const named = unwatched({ root, wrangler: readWrangler(root) }).map(
    ({ message }) => /add (.*) to/.exec(message)[1],
  )
  expect(named).toEqual(missing ? [missing] : [])
})

test('match finds the site by the host or by --site, and runs none of its code', () => {
  const root = writeApp({ 'routes/a.op': '', 'sites/a.test/routes/a.ts': `process.exit(9)\n${GET}` })
  const match = (...args) => rotas(root, 'match', '--json', ...args)
  const expected = { site: 'a.test', file: 'sites/a.test/routes/a.ts' }
  expect(JSON.parse(match('GET', 'https://www.a.test/a#top').stdout)).toMatchObject(expected)
  expect(JSON.parse(match('get', '/a', '--site', 'a.test').stdout)).toMatchObject(expected)
  expect(match('GET', 'http://b.test/a', '--site', 'a.test').status).toBe(2)
  expect(match('G T', '/a').stderr).toContain('is not a method')
})

test('the table shows the lock of a declared address on the routes that it wholly covers', () => {
  const root = writeApp({
    'rotas.config.ts': `export default { addresses: [{ starts: '/a/', locks: ['A'] }, { contains: 'id', locks: ['B'] }] }`,
    'routes/_identity.ts': 'export default () => undefined',
    'routes/a/[id].op': '',
    'routes/hidden.op': '',
    'routes/[id].op': '',
  })
  const rows = JSON.parse(rotas(root, 'routes', '--json').stdout)
  expect(Object.fromEntries(rows.map(({ address, locks }) => [address, locks]))).toEqual({
    '/a/{id}': ['A'],
    '/hidden': ['B'],
  })
})
