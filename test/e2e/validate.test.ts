import { describe, expect, test } from 'vitest'
import { form, serve } from '../support/worker.ts'

const IMPORTS = `
  import { livr } from 'rotas/livr'
  import { readForm, validate } from 'rotas/validate'
  import * as v from 'valibot'
  import * as z from 'zod'
  import * as mini from 'zod/mini'
`
const echo = (parts) => `${IMPORTS}\nexport const ALL = validate({ ${parts} }, (web, input) => input)`

/** The same schema in each library. */
const ORDER = {
  zod: `z.object({
    name: z.string().min(1), zip: z.string().optional(), email: z.email().optional(),
    count: z.int().min(1).optional(), gift: z.boolean().optional(), sizes: z.array(z.number()).optional(),
    to: z.object({ floor: z.number() }).optional(), lines: z.array(z.object({ id: z.number() })).optional(),
  })`,
  mini: `mini.object({
    name: mini.string().check(mini.minLength(1)), zip: mini.optional(mini.string()), email: mini.optional(mini.email()),
    count: mini.optional(mini.int().check(mini.gte(1))), gift: mini.optional(mini.boolean()),
    sizes: mini.optional(mini.array(mini.number())), to: mini.optional(mini.object({ floor: mini.number() })),
    lines: mini.optional(mini.array(mini.object({ id: mini.number() }))),
  })`,
  valibot: `v.object({
    name: v.pipe(v.string(), v.minLength(1)), zip: v.optional(v.string()), email: v.optional(v.pipe(v.string(), v.email())),
    count: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1))), gift: v.optional(v.boolean()),
    sizes: v.optional(v.array(v.number())), to: v.optional(v.object({ floor: v.number() })),
    lines: v.optional(v.array(v.object({ id: v.number() }))),
  })`,
  livr: `livr({
    name: ['required', 'string'], zip: 'string', email: 'email', count: 'positive_integer',
    gift: { one_of: [true, false] }, sizes: { list_of: 'decimal' },
    to: { nested_object: { floor: ['required', 'integer'] } }, lines: { listOfObjects: { id: ['required', 'integer'] } },
  })`,
}

const app = serve({
  'routes/kinds.ts': echo(
    `body: z.discriminatedUnion('k', [z.object({ k: z.literal('n'), v: z.number() }), z.object({ k: z.literal('s'), v: z.string() })])`,
  ),
  'routes/count.ts': echo("body: livr({ n: 'positive_integer' })"),
  ...Object.fromEntries(
    Object.entries(ORDER).flatMap(([library, schema]) => [
      [`routes/${library}/body.ts`, echo(`body: ${schema}`)],
      [`routes/${library}/query.ts`, echo(`query: ${schema}`)],
    ]),
  ),
  'routes/all/[id=int]/[[page]].ts': echo(`
    params: z.object({ id: z.int().max(9), page: z.int().default(1) }),
    query: z.object({ limit: z.union([z.int(), z.literal('all')]).optional() }),
    body: z.object({ a: z.string(), b: z.string() }).refine(({ a, b }) => a === b, 'They differ').optional()`),
  'routes/list.ts': echo('body: z.array(z.object({ id: z.int() }))'),
  'routes/record.ts': echo('body: z.record(z.string(), z.number())'),
  'routes/tree.ts': `${IMPORTS}
    const Tree = z.object({ n: z.int(), get kids() { return z.array(Tree).optional() } })
    export const POST = validate({ body: Tree }, (web, input) => input)`,
  'routes/async.ts': `${IMPORTS}
    let runs = 0
    const name = z.string().refine(async (name) => (runs++, await scheduler.wait(1), name !== 'taken'), 'Taken')
    export const POST = validate({ body: z.object({ name, n: z.int() }) }, () => ({ runs }))`,
  'routes/own.ts': `${IMPORTS}
    const check = (value) => ({ issues: Object.keys(value).map((key) => ({ message: typeof value[key], path: [{ key }] })) })
    export const POST = validate({ body: { '~standard': { version: 1, vendor: 'own', validate: check } } }, () => '')`,
  'routes/upload.ts': `${IMPORTS}
    const body = z.object({ photos: z.array(z.file().max(5)), cover: z.file().optional() })
    export const POST = validate({ body }, async (web, { body }) =>
      ({ photos: await Promise.all(body.photos.map((file) => file.text())), hasCover: 'cover' in body }))`,
  'routes/bare.ts': echo(`body: { name: 'required' }`),
  'routes/comment.ts': `${IMPORTS}
    const comment = livr({ text: ['trim', 'required', { max_length: 3 }], email: 'email', tags: { list_of: 'integer' } })
    export const ALL = async (web) => {
      const form = await readForm(web, comment)
      return form.ok ? Response.json(form.data) : { form }
    }`,
  'routes/comment.op': `<input value="$form|values|email">$form|errors|email;$form|errors|text;$form|errors|tags`,
})

const json = (value) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: typeof value === 'string' ? value : JSON.stringify(value),
})

async function call(path, init) {
  const response = await app.fetch(path, {
    ...init,
    headers: { accept: 'application/json', ...init?.headers },
  })
  return { status: response.status, ...(await response.json()) }
}

describe.each(Object.keys(ORDER))('with %s', (library) => {
  test.each([
    ['count=2&gift=on&zip=007', { count: 2, gift: true, zip: '007' }],
    ['gift=false', { gift: false }],
    ['gift=0&gift=1', { gift: true }],
    ['sizes=1.5', { sizes: [1.5] }],
    ['sizes=1&sizes=&sizes=2', { sizes: [1, 2] }],
    ['sizes[]=1&sizes[]=2', { sizes: [1, 2] }],
    ['to.floor=3', { to: { floor: 3 } }],
    ['to[floor]=3', { to: { floor: 3 } }],
    ['lines[4000000000][id]=2&lines[7].id=1', { lines: [{ id: 1 }, { id: 2 }] }],
    ['email=&count=&gift=&sizes=', {}],
    ['__proto__=a&__proto__.count=1&constructor=b&hasOwnProperty=c', {}],
    ['to.floor=1&to.__proto__.floor=2', { to: { floor: 1 } }],
  ])('a query or a form reads %s', async (text, more) => {
    const value = { name: '12', ...more }
    expect(await call(`/${library}/query?name=12&${text}`)).toEqual({ status: 200, query: value })
    expect(await call(`/${library}/body`, form(`name=12&${text}`))).toEqual({ status: 200, body: value })
  })

  test.each([
    ['name=', ['name']],
    ['name=a&name=b', ['name']],
    ['name=a&count=0&gift=maybe&email=x', ['email', 'count', 'gift']],
    ['name=a&count=9007199254740993', ['count']],
    ['name=a&sizes=1&sizes=x', ['sizes.1']],
    ['name=a&to.floor=x&lines.0.id=y', ['to.floor', 'lines.0.id']],
    ['name=a&to=1&to.floor=1', [expect.stringMatching(/^to/)]],
  ])('%s is refused by field', async (text, names) => {
    const { status, error, fields } = await call(`/${library}/query?${text}`)
    expect([status, error, Object.keys(fields ?? {})]).toEqual([400, 'Invalid query', names])
  })

  test.each(['[]', 'null', '7', '"a"'])('the JSON %s is refused where an object is wanted', async (text) => {
    expect(await call(`/${library}/body`, json(text))).toMatchObject({ status: 400, error: 'Invalid body' })
  })

  test('JSON is not reshaped, and its odd names do no harm', async () => {
    expect((await call(`/${library}/body`, json({ name: 'a', sizes: 1 }))).fields).toHaveProperty('sizes')
    const odd = '{"name":"a","__proto__":{"count":5},"constructor":1,"hasOwnProperty":1}'
    expect(await call(`/${library}/body`, json(odd))).toEqual({ status: 200, body: { name: 'a' } })
  })

  test('a long list, all wrong, gets at most 100 messages', async () => {
    const send = (length) => call(`/${library}/body`, json({ name: 'a', sizes: Array(length).fill([]) }))
    expect(Object.keys((await send(500)).fields)).toHaveLength(100)
    const { status, fields } = await send(300_000)
    expect(status).toBe(400)
    expect(Object.keys(fields).length).toBeLessThanOrEqual(100)
  })
})

test('params, query and body are checked together', async () => {
  expect(await call('/all/1?limit=all')).toEqual({
    status: 200,
    params: { id: 1, page: 1 },
    query: { limit: 'all' },
  })
  expect(await call('/all/1/2?limit=5', { method: 'POST' })).toEqual({
    status: 200,
    params: { id: 1, page: 2 },
    query: { limit: 5 },
  })
  expect(await call('/all/10?limit=x', json({ a: 'a', b: 'b' }))).toEqual({
    status: 400,
    error: 'Invalid params, query, body',
    fields: { id: [expect.any(String)], limit: [expect.any(String)], '': ['They differ'] },
  })
})

test('a JSON body can be an array', async () => {
  expect(await call('/list', json([{ id: 1 }]))).toEqual({ status: 200, body: [{ id: 1 }] })
  expect(Object.keys((await call('/list', json([{ id: 1 }, { id: '2' }]))).fields)).toEqual(['1.id'])
})

test('a recursive schema types a form at every depth', async () => {
  const { body } = await call('/tree', form('n=1&kids.0.n=2&kids.0.kids.0.n=3'))
  expect(body).toEqual({ n: 1, kids: [{ n: 2, kids: [{ n: 3 }] }] })
})

test('a record keeps names with dots, and a long name is cut short in its error', async () => {
  expect((await call('/record', form('a.b=1'))).body).toEqual({ 'a.b': 1 })
  const { fields } = await call('/record', json({ ['k'.repeat(5000)]: 'x' }))
  expect(Object.keys(fields)).toEqual([`${'k'.repeat(299)}…`])
})

test('an async schema is awaited, and runs once for a request', async () => {
  expect(await call('/async', form('name=free&n=1'))).toEqual({ status: 200, runs: 1 })
  expect((await call('/async', form('name=taken&n=1'))).fields).toEqual({ name: ['Taken'] })
})

test('an unknown library gets text, and may report a field called __proto__', async () => {
  const response = await app.fetch('/own', {
    ...form('__proto__=1'),
    headers: { accept: 'application/json' },
  })
  expect(await response.text()).toBe('{"error":"Invalid body","fields":{"__proto__":["string"]}}')
})

test('uploads are checked, and a file input that was left alone is absent', async () => {
  const send = (content) => {
    const part = (name, file, text) =>
      `--b\r\nContent-Disposition: form-data; name="${name}"; filename="${file}"\r\nContent-Type: application/octet-stream\r\n\r\n${text}\r\n`
    const body = `${part('photos', 'a.txt', content)}${part('cover', '', '')}--b--\r\n`
    return call('/upload', {
      method: 'POST',
      body,
      headers: { 'content-type': 'multipart/form-data; boundary=b' },
    })
  }
  expect(await send('a\r\nb')).toEqual({ status: 200, photos: ['a\r\nb'], hasCover: false })
  expect(Object.keys((await send('too long')).fields)).toEqual(['photos.0'])
})

test('another type of body gets 415, and a missing or malformed one 400', async () => {
  expect(await call('/list', { method: 'POST', body: '[]' })).toMatchObject({
    status: 415,
    error: expect.stringContaining('application/json'),
  })
  expect(await call('/list', { method: 'POST' })).toMatchObject({ status: 400, error: 'Invalid body' })
  expect((await call('/list', json('['))).status).toBe(400)
})

test('a client that does not ask for JSON gets the messages as text', async () => {
  expect(await app.text('/livr/query')).toBe('Invalid query\nname: This is required.')
})

test('rules that are not a schema fail loudly', async () => {
  expect((await app.fetch('/bare', json({ name: 'a' }))).status).toBe(500)
  await expect.poll(() => app.logs().join()).toContain('The body of validate() is not a Standard Schema')
})

describe('readForm', () => {
  test('shows the form again with status 400, its messages, and the typed text as text', async () => {
    const response = await app.fetch('/comment', form('email="><b>&text=++&tags=1&tags=x'))
    expect([response.status, await response.text()]).toEqual([
      400,
      '<input value="&quot;&gt;&lt;b&gt;">This is not an email address.;This is required.;Give a whole number.',
    ])
  })

  test('gives the data, with a line break as one character', async () => {
    expect(await app.json('/comment', form({ text: ' a\r\nb ', email: '' }))).toEqual({ text: 'a\nb' })
  })

  test('reads the query of a GET, and takes no body as an empty form', async () => {
    expect(await app.json('/comment?text=a')).toEqual({ text: 'a' })
    expect(await app.text('/comment?text=a', { method: 'POST' })).toContain('This is required.')
  })
})

test.each([
  ['n', 5],
  ['s', '5'],
])('a form is read as the member %s of a discriminated union asks', async (k, v) => {
  expect((await app.json('/kinds', form({ k, v: '5' }))).body).toEqual({ k, v })
})

test('LIVR does not take true for a number', async () => {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"n":true}' }
  expect((await app.fetch('/count', init)).status).toBe(400)
})
