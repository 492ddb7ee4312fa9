import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { build } from '../../src/build/build.ts'
import { listFiles } from '../../src/build/files.ts'
import { typeErrors, writeApp } from '../support/files.ts'

const GET = `export const GET = () => ({})\n`

const SMALL = {
  'routes/_layout.op': '<main>$content</main>',
  'routes/index.op': '$posts[[<a>$title</a>]]',
  'routes/index.ts': GET,
  'routes/post/_middleware.ts': 'export default []',
  'routes/post/[id=int].ts': GET,
  'routes/search.ts': `${GET}export const path = '/search{?q}'`,
  'migrations/0001.sql': 'create table post (id integer primary key, title text not null, at datetime);',
}

test('the output for a small app is as reviewed', async () => {
  const root = writeApp(SMALL)
  await build(root)
  const output = listFiles(root, '.rotas').map(
    (file) => `==== ${file}\n${readFileSync(join(root, file), 'utf8')}`,
  )
  await expect(output.join('\n').replace(/base64,.*/g, 'base64,...')).toMatchFileSnapshot(
    '__snapshots__/small-app.txt',
  )
})

test('the output of a removed file is removed', async () => {
  const root = writeApp(SMALL)
  await build(root)
  const view = join(root, '.rotas/views/routes/index.op.ts')
  expect(existsSync(view)).toBe(true)
  rmSync(join(root, 'routes/index.op'))
  await build(root)
  expect(existsSync(view)).toBe(false)
})

test.each([
  ['f/[a].json.ts', 'f/[id=int].json.ts'],
  ['[[a]]/x.ts', '[[id=int]]/x.ts'],
])('%s comes after the typed %s, whatever their names', async (plain, typed) => {
  const {
    sites: [{ table, routes }],
    warnings,
  } = await build(writeApp({ [`routes/${plain}`]: GET, [`routes/${typed}`]: GET }))
  expect([routes[table.rows[0].route].page.file, warnings]).toEqual([`routes/${typed}`, []])
})

test('upper-case constants are not methods', async () => {
  const code = `${GET}export const PAGE_SIZE = a.b, SEARCH = Object.freeze([]), M_SEARCH = () => '', REPORT = wrap(GET)`
  expect((await build(writeApp({ 'routes/a.ts': code }))).sites[0].routes[0].methods).toEqual([
    'GET',
    'M_SEARCH',
    'REPORT',
  ])
})

test.each([
  [
    { a: "path = '/s{?x,y}', strictQuery = true", b: "path = '/s{?y,x}', strictQuery = true" },
    'is also claimed',
  ],
  [{ a: "path = { lua: 'post/(%d+)' }" }, 'an address starts with /'],
  [{ a: "path = { glob: 'img/*' }" }, 'an address starts with /'],
])('the addresses %j fail the build', async (files, message) => {
  const root = writeApp(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [`routes/${name}.ts`, `${GET}export const ${text}`]),
    ),
  )
  await expect(build(root)).rejects.toThrow(message)
})

test.each([
  ["import { repars } from 'rotas'; export const GET = () => repars", 'No matching export'],
  ["export { GET } from 'hono/nope'", 'Could not resolve'],
])('in development, %s fails the build and not only wrangler', async (code, message) => {
  await expect(build(writeApp({ 'routes/a.ts': code }), { development: true })).rejects.toThrow(message)
})

test('the build never runs a route file', async () => {
  expect(
    (await build(writeApp({ 'routes/a.ts': `throw new Error('ran')\n${GET}` }))).sites[0].routes,
  ).toHaveLength(1)
})

test('params and links are typed from the table, and a wrong name is a type error', () => {
  const errors = typeErrors({
    ...SMALL,
    'routes/hello/[[name]].ts': GET,
    'routes/old.ts': `${GET}export const path = [{ lua: '/old/(%d+)' }, { pattern: '/f/:a/*' }]`,
    'check.ts': `
      import type { Handler } from 'rotas'
      type Same<A, B> = [A, B] extends [B, A] ? true : false
      type ParamsOf<Address extends string> = Parameters<Handler<Address>>[0]['params']
      export const same: true[] = [
        true satisfies Same<ParamsOf<'/post/{id}'>, { id: number }>,
        true satisfies Same<ParamsOf<'/hello{/name}'>, { name?: string }>,
        true satisfies Same<ParamsOf<'/old/(%d+)'>, string[]>,
        true satisfies Same<ParamsOf<'/f/:a/*'>, { a: string; splat: string[] }>,
        true satisfies Same<ParamsOf<'/unbuilt/{a}{/b*}{?c,d:2}'>, { a: string; b: string[]; c?: string; d?: string }>,
      ]
      export const right: Handler<'/post/{id}'> = (web) =>
        web.link('/post/{id}', { id: web.params.id, page: 2 }) + web.link('/') + web.link('/hello{/name}')
      export const a: Handler<'/post/{id}'> = (web) => String(web.params.slug)
      export const b: Handler = (web) => web.link('/posts/{id}', { id: 1 })
      export const c: Handler = (web) => web.link('/post/{id}', { slug: 1 })
      export const d: Handler = (web) => web.link('/post/{id}')
      export const e: Handler = (web) => web.link('/old/(%d+)')
      export const f: Handler = () => 5`,
  })
  expect(errors.map((error) => /^check\.ts\((\d+)/.exec(error)?.[1] ?? error)).toEqual([
    '14',
    '15',
    '16',
    '17',
    '18',
    '19',
  ])
  expect(errors[0]).toContain("Property 'slug' does not exist")
})
