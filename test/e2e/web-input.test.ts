import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { form, serve } from '../support/worker.ts'

const SHOW = `
  export const show = async (value) =>
    Array.isArray(value) ? Promise.all(value.map(show))
    : value instanceof File ? { file: value.name, type: value.type, bytes: [...await value.bytes()] }
    : value
  export const POST = async (web) =>
    Response.json(await Promise.all(Object.entries(await web.input()).map(async ([k, v]) => [k, await show(v)])))`

const app = serve({
  'rotas.config.ts': 'export default { limits: { body: 64 * 1024, upload: 2 ** 17 } }',
  'routes/input.ts': SHOW,
  'routes/body.ts': 'export const POST = async (web) => ({ body: await web.body() })',
  'routes/raw.ts': 'export const POST = async (web) => String((await web.request.arrayBuffer()).byteLength)',
  'routes/own/[way].ts': `export const POST = (web) => ({
    json: () => web.request.json(), form: () => web.request.formData(), hono: () => web.hono.req.json(),
    parse: () => web.hono.req.parseBody(), twice: () => web.request.text().then(() => web.request.json()) })[web.params.way]()`,
  'routes/pass/first.ts': "import { reparse } from 'rotas'\nexport const POST = () => reparse",
  'routes/pass/[any].ts': "export { POST } from '../raw.ts'\nexport const limits = { body: 10 }",
  'routes/ignores.ts': "export const POST = () => 'done'",
  'routes/empty.ts': `export const POST = async (web) =>
    [...await Promise.all(['a', 'b', 'c', 'd'].map((name) => web.emptyParam(name))), web.empty(0), web.empty(null)]`,
  'routes/early/_middleware.ts': `export default async (c, next) => {
    c.header('x-seen', 'yes'); c.set('length', (await c.req.text()).length); await next() }`,
  'routes/early/index.ts': "export const POST = async (web) => [web.hono.get('length'), await web.input()]",
  'routes/large/_middleware.ts': 'export const limits = { upload: 1024 ** 2, fields: 2 }',
  'routes/large/raw.ts': "export { POST } from '../raw.ts'",
  'routes/large/input.ts': "export { POST } from '../input.ts'\nexport const limits = { depth: 2 }",
  'routes/large/any.ts': "export { POST } from '../raw.ts'\nexport const limits = { upload: Infinity }",
})

const FORM = 'application/x-www-form-urlencoded'
const JSON_TYPE = 'application/json'
const MULTIPART = 'multipart/form-data; boundary=b'

const post = (path, type, body, more = {}) =>
  app.fetch(path, { method: 'POST', headers: { 'content-type': type, ...more }, body, duplex: 'half' })
const fields = async (...args) => Object.fromEntries(await (await post('/input', ...args)).json())
const bytes = (text) => Buffer.from(text, 'latin1')
const part = (head, content) => `--b\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`

/** A body with no Content-Length. */
const chunked = (text) => ReadableStream.from(text.match(/[^]{1,8000}/g).map((chunk) => Buffer.from(chunk)))

describe('input', () => {
  test('joins the form and the query, which wins, and gathers repeated names', async () => {
    const response = await post('/input?a=query', FORM, 'a=1&b=x+y&b=%E2%82%AC&c&__proto__=p&d=%zz')
    expect(await response.json()).toEqual([
      ['a', 'query'],
      ['b', ['x y', '€']],
      ['c', ''],
      ['__proto__', 'p'],
      ['d', '%zz'],
    ])
  })

  test('reads any multipart form that fetch can send', async () => {
    const name = fc.string({ unit: fc.constantFrom(...'ab"; =é😀'), minLength: 1, maxLength: 5 })
    const file = fc.record({ file: name, bytes: fc.array(fc.constantFrom(0, 10, 13, 45, 128, 255)) })
    const entries = fc.uniqueArray(fc.tuple(name, fc.oneof(file, fc.string({ unit: 'grapheme' }))), {
      selector: ([key]) => key,
    })
    await fc.assert(
      fc.asyncProperty(entries, async (given) => {
        const body = new FormData()
        for (const [key, value] of given)
          body.append(
            key,
            value.file ? new File([Uint8Array.from(value.bytes)], value.file, { type: 'a/b' }) : value,
          )
        const expected = given.map(([key, value]) => [key, value.file ? { ...value, type: 'a/b' } : value])
        expect(await app.json('/input', { method: 'POST', body })).toEqual(expected)
      }),
      { seed: 6, numRuns: 60 },
    )
  })

  test("an upload's name is never a path, and a file input left empty gives no field", async () => {
    const body = `${part('name="f"; filename="..\\..\\a.txt"', 'x')}${part('name="f"; filename="/b"', '')}${part('name="none"; filename=""', '')}--b--`
    expect(await fields(MULTIPART, body)).toEqual({
      f: [
        { file: 'a.txt', type: '', bytes: [120] },
        { file: 'b', type: '', bytes: [] },
      ],
    })
  })

  test.each([
    ['JSON with a BOM', JSON_TYPE, '\ufeff{"a":"é€"}'],
    ['JSON in UTF-16LE', JSON_TYPE, Buffer.from('\ufeff{"a":"é€"}\r\n', 'utf16le')],
    ['JSON in UTF-16BE', JSON_TYPE, Buffer.from('\ufeff{"a":"é€"}', 'utf16le').swap16()],
    ['JSON in a declared charset', `${JSON_TYPE}; charset=windows-1252`, bytes('{"a":"\xe9\x80"}')],
    ['a +json type', 'Application/Merge-Patch+JSON', '{"a":"é€"}'],
    ['a form with a BOM', FORM, '\ufeffa=é€'],
    ['a Latin-1 form', `${FORM}; charset=ISO-8859-1`, 'a=%E9%80'],
    ['a Latin-9 form with bare bytes', `${FORM};Charset="iso-8859-15"`, bytes('a=\xe9%A4')],
    ['a form with _charset_', FORM, 'a=%E9%80&_charset_=windows-1252'],
    [
      'a part with a charset',
      MULTIPART,
      bytes(`${part('name=a\r\nContent-Type: text/plain; charset=latin1', '\xe9\x80')}--b--`),
    ],
    [
      'parts with _charset_',
      MULTIPART,
      bytes(`${part('name="a"', '\xe9\x80')}${part('name="_charset_"', 'cp1252')}--b--`),
    ],
    [
      'a quoted boundary and a preamble',
      'multipart/form-data; boundary="b"',
      `hello\r\n${part('name="a"', 'é€')}--b--\r\n`,
    ],
  ])('reads %s', async (_, type, body) => {
    expect((await fields(type, body)).a).toBe('é€')
  })

  test('reads a form in Shift_JIS, whose second bytes look like ASCII', async () => {
    expect(await fields(`${FORM}; charset=shift_jis`, '%96%BC=%83%5C+%83t&%96%BC&x=a=b')).toEqual({
      名: ['ソ フ', ''],
      x: 'a=b',
    })
  })

  test('body gives any JSON value without the query, and nothing for another type', async () => {
    expect(await (await post('/body?a=1', JSON_TYPE, '[1,null]')).json()).toEqual({ body: [1, null] })
    expect(await (await post('/body', 'text/csv', 'a,b')).json()).toEqual({})
  })

  test('can be read after a middleware has read the body', async () => {
    expect(await app.json('/early', form({ a: 'b' }))).toEqual([3, { a: 'b' }])
  })

  test('emptyParam and empty see what is absent or blank', async () => {
    expect(await app.json('/empty?d=0', form({ a: ' \t', b: 'x' }))).toEqual([
      true,
      false,
      true,
      false,
      false,
      true,
    ])
  })
})

describe('a bad body', () => {
  test.each([
    [400, 'not valid JSON', JSON_TYPE, '{"a":'],
    [400, 'must be a JSON object', JSON_TYPE, '[]'],
    [400, 'must be a JSON object', JSON_TYPE, 'null'],
    [400, 'not valid utf-8', JSON_TYPE, bytes('{"a":"\xe9"}')],
    [400, 'nested more than 32 deep', JSON_TYPE, `{"a":${'['.repeat(32)}${']'.repeat(32)}}`],
    [400, 'nested more than 32 deep', JSON_TYPE, '['.repeat(60_000)],
    [400, 'more than 1000 fields', JSON_TYPE, `{${'"a":{},'.repeat(1000)}"b":1}`],
    [400, 'more than 1000 fields', FORM, 'a=1&'.repeat(1000) + 'b=1'],
    [400, 'more than 1000 fields', MULTIPART, `${part('name="a"', '1').repeat(1001)}--b--`],
    [400, 'names no boundary', 'multipart/form-data', 'x'],
    [400, 'boundary is not in it', MULTIPART, 'x'],
    [400, 'ends early', MULTIPART, part('name="a"', '1')],
    [400, 'headers do not end', MULTIPART, '--b\r\nx\r\n--b--'],
    [400, 'has no name', MULTIPART, `${part('filename="a"', '1')}--b--`],
    [415, 'charset of the body is unknown', `${FORM}; charset=klingon`, 'a=1'],
    [413, 'longer than 65536 bytes', FORM, `a=${'x'.repeat(65_535)}`],
    [413, 'longer than 131072 bytes', MULTIPART, 'x'.repeat(131_073)],
  ])('gives %i: %s', async (status, message, type, body) => {
    const response = await post('/input', type, body)
    expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(message)])
  })

  test.each(['json', 'form', 'hono', 'parse'])('gives 400 through the parser %s too', async (way) => {
    expect((await post(`/own/${way}`, MULTIPART, '{')).status).toBe(400)
  })

  test('that is compressed is refused by name', async () => {
    expect((await post('/input', JSON_TYPE, '{}', { 'content-encoding': 'gzip' })).status).toBe(415)
  })

  test('never gives 500, however it is damaged', async () => {
    const pieces = [
      '--b',
      '--',
      '\r\n',
      'Content-Disposition: form-data; name="a"',
      '; filename="',
      '%',
      '%E9',
      '&',
      '=',
      '{',
      '[',
      '"',
      '\\',
      ':',
      '\xff',
      '\xfe',
      '_charset_',
      'utf-16le',
    ]
    const types = [FORM, `${FORM}; charset=gbk`, JSON_TYPE, MULTIPART, `${MULTIPART}; charset=replacement`]
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...types),
        fc.array(fc.constantFrom(...pieces), { size: 'medium' }),
        async (type, list) => {
          const response = await post('/input', type, bytes(list.join('')))
          await response.text()
          expect([200, 400, 415]).toContain(response.status)
        },
      ),
      { seed: 6, numRuns: 200 },
    )
  })
})

describe('limits', () => {
  test.each([
    [FORM, `a=${'x'.repeat(65_534)}`],
    [FORM, 'a=1&'.repeat(999) + 'b=1'],
    [JSON_TYPE, `{"a":${'['.repeat(31)}${']'.repeat(31)},"b":"${'[{:\\"'.repeat(2000)}"}`],
    [JSON_TYPE, JSON.stringify({ rows: Array.from({ length: 3000 }, () => ({ a: 1 })) })],
    [MULTIPART, `${part('name="a"', '1').repeat(1000)}--b--`],
  ])('let through what just fits (%#)', async (type, body) => {
    expect((await post('/input', type, body)).status).toBe(200)
    expect((await post('/input', type, chunked(body))).status).toBe(200)
  })

  test.each(['/input', '/raw', '/early'])('stop a body with no length as %s reads it', async (path) => {
    const response = await post(path, JSON_TYPE, chunked(`"${'x'.repeat(70_000)}"`))
    expect([response.status, await response.json()]).toEqual([
      413,
      { error: 'The body is longer than 65536 bytes' },
    ])
  })

  test('refuse a declared length before the handler, with the headers that middleware set', async () => {
    expect((await post('/ignores', FORM, 'x'.repeat(70_000))).status).toBe(413)
    const response = await post('/early', FORM, 'x'.repeat(70_000))
    expect([response.status, response.headers.get('x-seen')]).toEqual([413, 'yes'])
  })

  test('can be changed for a folder and for a route, each keeping the rest', async () => {
    const status = async (...args) => (await post(...args)).status
    expect(await (await post('/large/raw', 'image/png', 'x'.repeat(1 << 20))).text()).toBe('1048576')
    expect(await (await post('/large/any', 'image/png', chunked('x'.repeat(3 << 20)))).text()).toBe('3145728')
    expect(await status('/large/input', FORM, 'a&b&c')).toBe(400)
    expect(await status('/large/input', JSON_TYPE, '{"a":[[]]}')).toBe(400)
    expect(await status('/large/input', JSON_TYPE, '{"a":[]}')).toBe(200)
    expect(await status('/large/input', FORM, 'x'.repeat(70_000))).toBe(413)
  })

  test('hold for the route that reparse goes on to', async () => {
    for (const body of ['x'.repeat(11), chunked('x'.repeat(11))])
      expect((await post('/pass/first', FORM, body)).status).toBe(413)
    expect(await (await post('/pass/first', FORM, chunked('x'.repeat(10)))).text()).toBe('10')
  })

  test("none of this was logged as an error, as the app's own mistake is", async () => {
    expect((await post('/own/twice', JSON_TYPE, '{}')).status).toBe(500)
    await expect.poll(() => app.errors().map(({ route }) => route)).toEqual(['/own/{way}'])
  })
})
