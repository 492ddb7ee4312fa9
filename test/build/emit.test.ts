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
  await expect(output.join('\n')).toMatchFileSnapshot('__snapshots__/small-app.txt')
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

test('the build never runs a route file', async () => {
  expect((await build(writeApp({ 'routes/a.ts': `throw new Error('ran')\n${GET}` }))).routes).toHaveLength(1)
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
