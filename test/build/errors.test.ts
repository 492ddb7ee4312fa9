import { expect, test } from 'vitest'
import { build } from '../../src/build/build.ts'
import { formatProblem } from '../../src/build/problem.ts'
import { rotas, writeApp } from '../support/files.ts'

const GET = `export const GET = () => 'x'\n`
const inRoutes = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([file, text]) => [
      file.startsWith('/') ? file.slice(1) : `routes/${file}`,
      text,
    ]),
  )

test.each([
  [{ 'a.op': 'é\n  $posts[[ x' }, 'routes/a.op:2:9: this [[ is never closed; end the block with ]]'],
  [{ 'a.op': '#!/bin/op\r\n$(1 +)' }, 'routes/a.op:2:6: a value is missing here;'],
  [{ 'a.op': '$if{ x } [[y]]' }, 'routes/a.op:1:1: $if has no block;'],
  [{ 'a.op': 'x $lua{[[ ]]}' }, 'routes/a.op:1:3: code in a page is TypeScript, not Lua; write $ts'],
  [{ 'a.op': '$ts{[[\n const = 1 ]]}' }, 'routes/a.op:2:8: '],
  [{ 'a.op': "\n$include{ '_b.op' }" }, 'routes/a.op:2:1: there is no routes/_b.op to include;'],
  [{ 'a.op': "$include{ '../../x.op' }" }, 'routes/a.op:1:1: ../../x.op is outside the app;'],
  [
    { 'a.op': "$include{ '_b' }", '_b.op': "$include{ 'a' }" },
    'routes/_b.op:1:1: this include makes a cycle',
  ],
  [{ 'a.op': Buffer.from('ab\ncaf\xe9!', 'latin1') }, 'routes/a.op:2:4: this is not valid UTF-8'],
  [{ 'a.html': 'x <? if (a) { ?>' }, 'routes/a.html:1:5: '],
  [{ 'a.html': 'x ?( a + ' }, 'routes/a.html:1:3: this ?( holds no whole expression;'],
  [{ '_layout.op': 'no page' }, 'routes/_layout.op:1:1: this layout never shows the page; write $content'],
  [{ '_layout.ts': 'export default () => ({})' }, 'routes/_layout.ts:1:1: this layout has no view;'],
  [
    { '_middleware.ts': 'export const x = 1' },
    'routes/_middleware.ts:1:14: this file has no default export;',
  ],
  [{ '_Middleware.ts': '' }, 'routes/_Middleware.ts:1:1: this would never run;'],
  [{ '_middleware/index.ts': '' }, 'routes/_middleware/index.ts:1:1: this would never run;'],
  [{ 'a.ts': '' }, 'routes/a.ts:1:1: this route file exports no handler; add export const GET'],
  [
    { 'a.ts': '/* 🚢é */ export const get = () => 1' },
    'routes/a.ts:1:24: this route file exports no handler; handlers are named in upper case',
  ],
  [
    { 'a.ts': 'export default () => 1' },
    'routes/a.ts:1:8: this route file exports no handler; export this as GET',
  ],
  [{ 'a.ts': "export const GET = 'x'" }, 'routes/a.ts:1:14: GET is not a function;'],
  [{ 'a.ts': "export * from './_b.ts'" }, 'routes/a.ts:1:1: the build cannot see through export *;'],
  [{ 'a.ts': `${GET}const = 1` }, 'routes/a.ts:2:7: '],
  [
    { 'a.ts': `import { x } from './_b.ts'; export const GET = () => x` },
    'routes/a.ts:1:19: Could not resolve "./_b.ts";',
  ],
  [
    { 'a.ts': `${GET}export const path = '/a/{id'` },
    'routes/a.ts:2:25: this { is never closed; end the expression with }',
  ],
  [{ 'a.ts': `${GET}export const path = { lua: '/a/(%d' }` }, 'routes/a.ts:2:32: this ( is never closed;'],
  [{ 'a.ts': `${GET}export const path = 'a'` }, "routes/a.ts:2:22: an address starts with /; write '/a'"],
  [
    { 'a.ts': `${GET}export const path = '/a' + b` },
    'routes/a.ts:2:21: the build reads path without running this file;',
  ],
  [{ 'a.ts': `${GET}export const locks = ['Admin']` }, 'routes/a.ts:2:14: nothing says who holds which keys'],
  [
    { '[id].ts': `export const GET: Handler<'/{slug}'> = () => ''` },
    "routes/[id].ts:1:28: this route has no parameter slug; write Handler<'/{id}'>",
  ],
  [{ '[id=uuid].ts': GET }, 'routes/[id=uuid].ts:1:1: [id=uuid] has a type that it cannot have;'],
  [{ '[id.ts': GET }, 'routes/[id.ts:1:1: [id has a stray bracket;'],
  [{ '[a]/[a].ts': GET }, 'routes/[a]/[a].ts:1:1: the parameter a stands twice'],
  [
    { 'a.ts': GET, 'a/index.ts': GET },
    'routes/a.ts:1:1: GET /a is also claimed by routes/a/index.ts (/a); rename or remove',
  ],
  [{ '[a].ts': GET, '[b].op': '' }, 'routes/[b].op:1:1: GET /{b} is also claimed by routes/[a].ts'],
  [{ 'a.op': '', 'a.html': '' }, 'routes/a.op:1:1: this claims the same address as routes/a.html;'],
  [
    { 'a.ts': GET, 'b.ts': `${GET}export const path = '/%61{?q}'` },
    'routes/b.ts:2:22: GET /%61{?q} is also claimed by routes/a.ts',
  ],
  [
    { '[a].ts': GET, 'b.ts': `${GET}export const path = { pattern: '/:b' }` },
    'routes/b.ts:2:33: GET pattern:/:b is also claimed',
  ],
  [
    { 'a.ts': GET, '/migrations/1.sql': 'create table a (x);\n-- b\ncreate tabel b (x);' },
    'migrations/1.sql:3:8: near "tabel": syntax error;',
  ],
  [
    { 'a.ts': GET, '/migrations/1.sql': Buffer.from('\ufeffselect 1', 'utf16le') },
    'migrations/1.sql:1:1: this is UTF-16, which wrangler cannot apply;',
  ],
  [
    { 'a.ts': GET, '/models/post.ts': "export default model('post')" },
    'models/post.ts:1:22: the model post needs a table called post',
  ],
])('%j fails the build', async (files, expected) => {
  await expect(build(writeApp(inRoutes(files)))).rejects.toThrow(expected)
})

test.each([
  [{ 'a.ts': GET, 'a/index.ts': 'export function POST() {}' }],
  [{ 'a.ts': GET, 'a/index.ts': 'const f = () => 1; export { f as ALL }' }],
  [{ 'a.ts': GET, 'a/[[b]].ts': GET }],
  [{ '[a=int].ts': GET, '[b].ts': GET, '[...c].ts': GET }],
  [
    {
      'a.ts': `${GET}export const path = '/s?kind=a'`,
      'b.ts': `${GET}export const path = '/s?kind=b'`,
      's.ts': GET,
    },
  ],
  [{ 'a.ts': GET, 'a/[b].ts': `import { reparse } from 'rotas'\n${GET}`, 'a/[[c]].ts': GET }],
  [{ 'a.ts': GET, '.DS_Store': '\0', 'a.ts~': '(', 'types.d.ts': '' }],
])('%j builds with no warning', async (files) => {
  expect((await build(writeApp(inRoutes(files)))).warnings).toEqual([])
})

test.each([
  [
    { 'a.ts': GET, 'a/[b].ts': GET, 'a/[[c]].ts': GET },
    'routes/a/[[c]].ts:1:1: GET /a{/c} can never be reached, as routes/a/[b].ts and routes/a.ts answer first;',
  ],
  [
    { 'a/[b].ts': 'export const ALL = () => 1', 'a.ts': 'export const ALL = () => 1', 'a/[[c]].ts': GET },
    'GET /a{/c} can never be reached',
  ],
  [
    { 'a/[b].ts': GET, 'z.ts': `${GET}export const path = { lua: '/a/([^/]+)' }` },
    'GET /a/{b} can never be reached, as routes/z.ts',
  ],
  [
    { 'a.ts': `export const GET: Handler<'/b'> = () => ''` },
    "routes/a.ts:1:28: this is not the file's address; write Handler<'/a'>",
  ],
  [{ 'a.css': '' }, 'routes/a.css:1:1: this is not served from here; move it to public/'],
])('%j gets a warning', async (files, expected) => {
  expect((await build(writeApp(inRoutes(files)))).warnings.map(formatProblem)).toEqual([
    expect.stringContaining(expected),
  ])
})

test('the command shows every mistake with its line, and no stack trace', () => {
  const { status, stderr } = rotas(
    writeApp(inRoutes({ 'a.op': '<p>$x[[', 'b.ts': 'export const get = 1' })),
    'build',
  )
  expect(status).toBe(1)
  expect(stderr).toMatchInlineSnapshot(`
    "routes/a.op:1:6: this [[ is never closed; end the block with ]]
      <p>$x[[
           ^

    routes/b.ts:1:14: this route file exports no handler; handlers are named in upper case, so rename get to GET
      export const get = 1
                   ^
    "
  `)
})
