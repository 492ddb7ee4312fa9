import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { paint } from '../../src/cli/colour.ts'
import { REPOSITORY, rotas, writeApp } from '../support/files.ts'

const GET = `export const GET = () => ''\n`

const root = writeApp({
  'routes/_middleware.ts': 'export default []',
  'routes/_404.op': '',
  'routes/_layout.op': '$content',
  'routes/p/_middleware.ts': 'export default []',
  'routes/p/[...rest].ts': `export const ALL = () => ''`,
  'routes/p/[[maybe]].ts': GET,
  'routes/p/[id=int].ts': `${GET}export const DELETE = GET`,
  'routes/p/[id=int].op': '',
  'routes/p/[slug].ts': GET,
  'routes/p/all.ts': `${GET}export const ALL = GET`,
  'routes/png.ts': `${GET}export const path = { glob: '/p/*.png' }`,
})

test('routes prints the table in match order', () => {
  expect(rotas(root, 'routes').stdout).toMatchInlineSnapshot(`
    "METHODS     ADDRESS        FILE
    GET         /p/all         routes/p/all.ts
    ALL         /p/all         routes/p/all.ts
    GET DELETE  /p/{id}        routes/p/[id=int].ts
    GET         /p/{slug}      routes/p/[slug].ts
    GET         /p{/maybe}     routes/p/[[maybe]].ts
    GET         glob:/p/*.png  routes/png.ts
    ALL         /p/{+rest}     routes/p/[...rest].ts
    "
  `)
  expect(JSON.parse(rotas('.', 'routes', root, '--json').stdout)[0]).toEqual({
    methods: ['GET'],
    address: '/p/all',
    file: 'routes/p/all.ts',
  })
})

test('match says which file answers, with which params, through which middleware', () => {
  const { status, stdout } = rotas(root, 'match', 'GET', '/p/7?x=1')
  expect(status).toBe(0)
  expect(stdout).toMatchInlineSnapshot(`
    "file        routes/p/[id=int].ts
    address     /p/{id}
    params      {"id":7}
    middleware  routes/_middleware.ts, routes/p/_middleware.ts
    view        routes/p/[id=int].op
    layouts     routes/_layout.op
    next        routes/p/[slug].ts, routes/p/[[maybe]].ts, routes/p/[...rest].ts
    "
  `)
})

test.each([
  ['POST', '/p', { status: 405, allow: 'GET, HEAD, OPTIONS' }],
  [
    'get',
    'https://example.com/nope',
    { status: 404, file: 'routes/_404.op', middleware: ['routes/_middleware.ts'] },
  ],
])('match %s %s says why no route answers', (method, url, expected) => {
  const { status, stdout } = rotas(root, 'match', method, url, '--json')
  expect(status).toBe(1)
  expect(JSON.parse(stdout)).toMatchObject(expected)
})

test.each([
  [['frob'], 'There is no command frob'],
  [['init'], 'init needs DIR'],
  [['init', ''], 'DIR is empty'],
  [['init', 'routes/png.ts/app'], 'not a directory'],
  [['build', 'routes/png.ts/app'], 'there is no such folder'],
  [['build', '--frob'], 'build has no option --frob'],
  [['build', 'nowhere'], 'there is no such folder'],
  [['match', 'GET', 'p/7'], 'is not a path or a URL'],
])('rotas %j fails with a message and no stack trace', (args, message) => {
  const { status, stderr } = rotas(root, ...args)
  expect(status).toBeGreaterThan(0)
  expect(stderr).toContain(message)
  expect(stderr).not.toMatch(/^\s+at /m)
})

test('--version prints the version alone', () => {
  const { version } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'))
  expect(rotas(root, '--version')).toMatchObject({ status: 0, stdout: `${version}\n` })
})

test.each([
  [{ isTTY: true, hasColors: () => true }, '\x1b[31mno\x1b[0m'],
  [{ isTTY: true, hasColors: () => false }, 'no'],
  [{}, 'no'],
])('colour goes only to a terminal that wants it: %#', (stream, text) => {
  expect(paint(stream, 'red', 'no')).toBe(text)
})
