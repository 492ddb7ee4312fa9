import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import { describe, expect, test } from 'vitest'
import { Components } from '../../src/build/openapi/components.ts'
import { rotas, writeApp } from '../support/files.ts'

const IMPORTS = `import { livr } from 'rotas/livr'; import { validate } from 'rotas/validate'
  import * as v from 'valibot'; import * as z from 'zod'; import * as mini from 'zod/mini'\n`
const NEVER = `() => { throw new Error('a handler ran') }`
const plain = (path) => `${path ? `export const path = ${path}\n` : ''}export const GET = ${NEVER}`
const checked = (method, operation, before = '') =>
  `${IMPORTS}${before}\nexport const ${method} = validate({ ${operation} }, ${NEVER})`

function documentOf(files) {
  const { status, stdout, stderr } = rotas(writeApp(files), 'openapi')
  if (status !== 0) throw new Error(stderr)
  return { document: JSON.parse(stdout), stderr }
}

async function expectValid(document) {
  const validator = new Validator()
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true })
  expect(() => validator.resolveRefs()).not.toThrow()
  const ids = Object.values(document.paths).flatMap((item) =>
    Object.values(item).map((each) => each.operationId),
  )
  expect(new Set(ids).size).toBe(ids.length)
}

describe('an app that OpenAPI can express', () => {
  const tree = (leaf) => `const Tree = z.object({ leaf: z.${leaf}(), get kids() { return z.array(Tree) } })`
  const { document, stderr } = documentOf({
    'rotas.config.ts': `export default { prefix: '/api' }`,
    'routes/about.op': 'A page',
    'routes/post/[id=int].ts': checked('GET', `params: z.object({ id: z.number().max(9) })`),
    'routes/post/[slug].ts': checked('PUT', `params: z.object({ slug: z.string().max(5) })`),
    'routes/hello/[[name]].ts': plain(),
    'routes/files/[...path].ts': plain(),
    'routes/calc.ts': checked(
      'GET',
      'params: z.object({ x: z.number() })',
      `export const path = '/calc?op=div{&x,y*}'`,
    ),
    'routes/orbit.ts': plain(`{ pattern: '/o/:name.?:ext?' }`),
    'routes/any.ts': `${checked('ALL', 'body: z.array(z.int()).optional()')}
      export const PUT = validate({ hidden: true }, ${NEVER})
      export const DELETE = validate({ summary: 'S', description: 'D', tags: ['t'], deprecated: true, operationId: 'drop',
        responses: { 200: z.object({ n: z.int().default(1) }), 404: 'Missing', 206: { type: 'text/csv' } } }, ${NEVER})`,
    'routes/search.ts': checked(
      'GET',
      `query: z.object({ q: z.string(), near: z.object({ x: z.number() }).optional() }).meta({ id: 'Search' })`,
    ),
    'routes/trees/a.ts': checked('POST', 'body: Tree', tree('string')),
    'routes/trees/b.ts': checked('POST', `body: z.object({ tree: Tree })`, tree('number')),
    'routes/same/a.ts': checked('POST', `body: z.object({ a: z.string().meta({ id: 'Item' }) })`),
    'routes/same/b.ts': checked('POST', `body: z.object({ a: z.number().meta({ id: 'Item' }) })`),
    'routes/upload.ts': checked('POST', 'body: z.object({ photo: z.file() })'),
    'routes/valibot.ts': checked('POST', 'body: v.object({ a: v.pipe(v.string(), v.maxLength(2)) })'),
    'routes/mini.ts': checked('POST', 'body: mini.object({ a: mini.string().check(mini.maxLength(2)) })'),
    'routes/livr.ts': checked(
      'POST',
      `body: livr({ a: { maxLength: 2 }, n: ['required', 'integer', { min_number: 2 }], tags: { list_of: { one_of: ['x'] } } })`,
    ),
    'routes/_guard.ts': Buffer.from(
      '\ufeffexport const guard = (key) => (inner) => (web) => inner(web)',
      'utf16le',
    ),
    'routes/wrapped.ts': `${IMPORTS}
      import { DurableObject, env } from 'cloudflare:workers'
      import { guard } from './_guard.ts'
      class Room extends DurableObject {}
      console.log('noise', String(env.SECRET?.trim(Room)), caches.default.name)
      setInterval(() => {}, 1000)
      const inner = validate({ summary: 'Inside' }, ${NEVER})
      export const GET = guard('a')(guard('b')(inner))
      export const POST = guard('a')(${NEVER})`,
  })
  const { paths, components } = document
  const bodyOf = (path) => paths[path].post.requestBody.content['application/json'].schema
  const follow = ({ $ref }) => components.schemas[$ref.split('/').at(-1)]
  const parameters = (path, method = 'get') =>
    paths[path][method].parameters.map((each) => [each.in, each.name, each.required, each.schema])

  test('passes a validator, with no warning', async () => {
    await expectValid(document)
    expect(stderr).not.toContain('warning')
    expect(document.servers).toEqual([{ url: '/api' }])
  })

  test('each form of an address is a path, and a lone view is none', () => {
    expect(Object.keys(paths)).toEqual(
      expect.arrayContaining(['/hello', '/hello/{name}', '/files/{path}', '/o/{name}', '/o/{name}.{ext}']),
    )
    expect(paths).not.toHaveProperty('/about')
  })

  test('params take their schemas, and paths that differ only in names are one', () => {
    expect(parameters('/post/{id}')).toEqual([
      ['path', 'id', true, { type: 'integer', minimum: 0, maximum: 9 }],
    ])
    expect(parameters('/post/{id}', 'put')).toEqual([['path', 'id', true, { type: 'string', maxLength: 5 }]])
  })

  test('the query comes from the template and from the schema', () => {
    expect(parameters('/calc')).toEqual([
      ['query', 'op', true, { type: 'string', const: 'div' }],
      ['query', 'x', true, { type: 'number' }],
      ['query', 'y', false, { type: 'array', items: { type: 'string' } }],
    ])
    expect(paths['/search'].get.parameters).toMatchObject([
      { name: 'q', required: true },
      { name: 'near', required: false, style: 'deepObject' },
    ])
  })

  test('ALL stands for the usual methods that have no handler of their own', () => {
    expect(Object.keys(paths['/any']).sort()).toEqual(['delete', 'get', 'patch', 'post'])
    expect(paths['/any'].get).not.toHaveProperty('requestBody')
    expect(paths['/any'].post.requestBody.required).toBe(false)
  })

  test('notes and responses are carried over, and checked input adds 400', () => {
    expect(paths['/any'].delete).toMatchObject({
      operationId: 'drop',
      summary: 'S',
      description: 'D',
      tags: ['t'],
      deprecated: true,
      responses: {
        200: { description: 'OK', content: { 'application/json': { schema: { required: ['n'] } } } },
        206: { content: { 'text/csv': {} } },
        404: { description: 'Missing' },
      },
    })
    expect(paths['/any'].delete.responses).not.toHaveProperty('400')
    const { schema } = paths['/search'].get.responses[400].content['application/json']
    expect(Object.keys(follow(schema).properties)).toEqual(['error', 'fields'])
  })

  test('recursive schemas refer to themselves, and those of one name stay apart', () => {
    for (const [reference, type] of [
      [bodyOf('/trees/a'), 'string'],
      [bodyOf('/trees/b').properties.tree, 'number'],
    ])
      expect(follow(reference).properties).toEqual({
        leaf: { type },
        kids: { type: 'array', items: reference },
      })
    expect(['a', 'b'].map((name) => follow(bodyOf(`/same/${name}`).properties.a).type)).toEqual([
      'string',
      'number',
    ])
  })

  test.each(['/valibot', '/mini', '/livr'])('%s is described', (path) => {
    expect(bodyOf(path).properties.a).toEqual({ type: 'string', maxLength: 2 })
  })

  test('LIVR rules add up', () => {
    expect(bodyOf('/livr')).toMatchObject({
      properties: { n: { type: 'integer', minimum: 2 }, tags: { type: 'array', items: { enum: ['x'] } } },
      required: ['n'],
    })
  })

  test('a file makes the body multipart', () => {
    expect(Object.keys(paths['/upload'].post.requestBody.content)).toEqual(['multipart/form-data'])
  })

  test('schemas are found inside any wrapper, in a file that uses the platform', () => {
    expect([paths['/wrapped'].get.summary, paths['/wrapped'].post.summary]).toEqual(['Inside', undefined])
  })
})

describe('an app that it cannot', () => {
  const own = `{ '~standard': { version: 1, vendor: 'own', validate: (value) => ({ value }) } }`
  const CASES = [
    ['lua', plain(`{ lua: '/l/(%d+)' }`), 'cannot express a Lua pattern'],
    ['glob', plain(`{ glob: '/g/*.png' }`), 'cannot express a glob'],
    ['splat', plain(`{ pattern: '/s/*' }`), 'cannot express a splat'],
    ['list', plain(`'/list{/parts*}'`), 'cannot express a list in a path'],
    ['dav', `export const PROPFIND = ${NEVER}`, 'PROPFIND /dav is left out'],
    ['n/[name]', plain(), 'cannot tell it from /n/{id} in routes/n/[id=int].ts'],
    [
      'date',
      checked('POST', 'body: z.object({ at: z.date(), n: z.number() })'),
      "POST's body is described only in part",
    ],
    ['own', checked('GET', `query: ${own}`), "GET's query cannot be described"],
    [
      'rule',
      checked('POST', `body: livr({ a: 'even' }, { rules: { even: () => () => {} } })`),
      'the rule even',
    ],
    ['status', checked('GET', `responses: { 20: 'OK' }`), 'response 20 is left out'],
    [
      'throws',
      `throw new Error('no key')\n${plain()}`,
      'fails to load in Node, so its schemas are left out: no key',
    ],
  ]
  const { document, stderr } = documentOf({
    ...Object.fromEntries(CASES.map(([name, text]) => [`routes/${name}.ts`, text])),
    'routes/n/[id=int].ts': plain(),
    'routes/quiet.ts': checked('GET', 'hidden: true', `export const path = { glob: '/q/*' }`),
  })

  test.each(CASES)('routes/%s.ts is named in a warning', (name, _, message) => {
    expect(stderr.split('\n').filter((line) => line.startsWith(`routes/${name}.ts:`))).toEqual([
      expect.stringContaining(message),
    ])
  })

  test('the rest is still valid, and a hidden handler draws no warning', async () => {
    await expectValid(document)
    expect(document.paths['/date'].post.requestBody.content['application/json'].schema.properties.n).toEqual({
      type: 'number',
    })
    expect(stderr).not.toContain('quiet')
  })
})

test('--out writes a file, titled from package.json, unless --strict meets a warning', () => {
  const root = writeApp({
    'package.json': '\ufeff{ "name": "shop", "version": "1.2.3" }',
    'routes/index.ts': plain(`['/', { glob: '/*.png' }]`),
  })
  const file = join(root, 'public/openapi.json')
  expect([rotas(root, 'openapi', '--strict', '-o', file).status, existsSync(file)]).toEqual([1, false])
  expect(rotas(root, 'openapi', '--out', 'public/openapi.json').status).toBe(0)
  expect(JSON.parse(readFileSync(file, 'utf8')).info).toEqual({ title: 'shop', version: '1.2.3' })
})

test.each([
  [`import './_missing.ts'`, 'routes/index.ts:1:1: Could not resolve'],
  ['process.exit(0)', 'one of them exits'],
])('a route file with %s fails the command', (line, message) => {
  const { status, stdout, stderr } = rotas(writeApp({ 'routes/index.ts': `${line}\n${plain()}` }), 'openapi')
  expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining(message)])
})

test('$ref as the name of a field, or inside a default, is no reference', () => {
  const schema = { properties: { $ref: { default: { $ref: '#' } } } }
  expect(new Components().adopt(schema, 'Body')).toEqual(schema)
})
