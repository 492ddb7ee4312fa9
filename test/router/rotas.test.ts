import { spawnSync } from 'node:child_process'
import { build } from 'esbuild'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { raw } from '../../src/html/index.ts'
import { pattern, reparse, Rotas } from '../../src/router/index.ts'
import { typeErrors } from '../support/files.ts'

const { httpMethods, matcher } = Rotas
afterEach(() => Object.assign(Rotas, { httpMethods, matcher }))

function call(app, method, uri) {
  const [fn, capture] = app(method, uri) ?? []
  return fn?.(capture)
}

describe('looking up', () => {
  test('the first registered match wins, however specific a later one is', () => {
    const app = Rotas()
    app.GET['/posts/{id}'] = ({ id }) => `id ${id}`
    app.GET['/posts/new'] = () => 'new'
    expect([
      call(app, 'GET', '/posts/new'),
      app('GET', '/posts'),
      app('POST', '/posts/1'),
      app('get', '/posts/1'),
    ]).toEqual(['id new', undefined, undefined, undefined])
  })

  test('ALL takes its turn in the list of every method', () => {
    const app = Rotas()
    app.PUT['/a'] = () => 'put'
    app.ALL['/a'] = () => 'all'
    app.POST['/a'] = () => 'post'
    expect(['PUT', 'POST', 'TRACE', 'MKCOL'].map((method) => call(app, method, '/a'))).toEqual([
      'put',
      'all',
      'all',
      undefined,
    ])
  })

  test('routes too deep for the trie, or with too many optional segments, still match', () => {
    const names = Array.from({ length: 70 }, (_, i) => `v${i}`)
    const app = Rotas()
    app.GET[`/deep${names.map((name) => `/{${name}}`).join('')}`] = ({ v69 }) => v69
    app.GET[`/wide{/${names}}`] = ({ v9 }) => v9
    const path = names.map((_, i) => `/${i}`).join('')
    expect([call(app, 'GET', `/deep${path}`), call(app, 'GET', `/wide${path}`)]).toEqual(['69', '9'])
  })

  test('a route can be added after a lookup', () => {
    const app = Rotas()
    expect(app('GET', '/a')).toBeUndefined()
    app.GET['/a'] = () => 'a'
    expect(call(app, 'GET', '/a')).toBe('a')
  })

  test('the instance inherits its context, and is still a function', () => {
    const context = { db: 'one', name: 'calc' }
    const app = Rotas(context)
    context.db = 'two'
    expect([app.db, app.name, 'db' in app, app.call(undefined, 'GET', '/')]).toEqual([
      'two',
      'calc',
      true,
      undefined,
    ])
  })

  test('the methods and the default matcher can be set for later instances', () => {
    const before = Rotas()
    Rotas.httpMethods = [...Rotas.httpMethods, 'PROPFIND']
    Rotas.matcher = pattern
    const app = Rotas()
    app.PROPFIND['/dav/:name'] = ({ name }) => name
    expect(call(app, 'PROPFIND', '/dav/x')).toBe('x')
    expect(() => before.on('PROPFIND', '/', () => {})).toThrow('add it to Rotas.httpMethods')
  })

  test('a RegExp sees the decoded path and keeps no state', () => {
    const app = Rotas().on('GET', /^\/u\/(?<name>[^/]+)(\/x)?$/g, (capture) => [
      ...capture,
      capture.groups.name,
    ])
    expect([1, 2].map(() => call(app, 'GET', '/%75/a%2Fb'))).toEqual(
      [1, 2].map(() => ['a/b', undefined, 'a/b']),
    )
  })

  test.each([
    ['an object', (match) => ({ match })],
    ['a function', (match) => match],
  ])('a custom matcher, as %s, gets the raw URI and may use another instance', (_, wrap) => {
    const inner = Rotas().on('GET', '/in/{x}', () => {})
    const app = Rotas()
    app.on(
      'GET',
      wrap((uri) => (inner('GET', '/in/other') && uri.includes('%41') ? 0 : null)),
      (capture) => capture,
    )
    app.on('GET', '/{x}', ({ x }) => x)
    expect([call(app, 'GET', '/%41'), call(app, 'GET', '/A')]).toEqual([0, 'A'])
  })

  test('mistakes throw where they are made', () => {
    const app = Rotas()
    expect(() => (app.GET['/{a'] = () => {})).toThrow('at column 2')
    expect(() => (app.GET['/a'] = 'text')).toThrow('needs a function')
    expect(() => (app.GET[pattern('/:a')] = () => {})).toThrow("use app.on('GET', matcher, fn)")
    expect(() => (app.GET[/^\/a/] = () => {})).toThrow('cannot stand here')
  })

  test('params are typed from the text', () => {
    const errors = typeErrors({
      'routes/a.op': '',
      'check.ts': `import { lua, pattern, Rotas, template } from 'rotas/router'
        const app = Rotas({ db: 1 })
        app.on('GET', '/a/{id}{/rest*}{?q}', function ({ id, rest, q }) { return id.length + rest.length + (q?.length ?? this.db) })
        app.on('GET', pattern('/:name.:ext/*/?:n?'), ({ name, ext, splat, n }) => name + ext + splat[0] + n?.length)
        app.on('ALL', lua('^/x'), (captures, _, env: { KEY: string }) => captures[0] + env.KEY)
        app.GET['/h{/name}'] = (params) => \`\${params.name}\${app.db}\`
        app.on('GET', '/a/{id}', ({ name }) => name)
        app.on('GET', '/a{?q}', ({ q }) => q.length)
        pattern('/:a').match('/x')?.b
        template('/{a}').match('/x')?.b`,
    })
    expect(errors.map((error) => /^check\.ts\((\d+)/.exec(error)?.[1] ?? error)).toEqual([
      '7',
      '8',
      '9',
      '10',
    ])
  })
})

describe('serving', () => {
  const app = Rotas({ word: 'context' })
  app.GET['/'] = () => ({ é: Promise.resolve(1) })
  app.GET['/hello'] = function () {
    return this.word
  }
  app.GET['/html'] = async () => raw('<b>')
  app.POST['/names{?a}'] = () => 'posted'
  app.GET['/ä/'] = () => 'ä'
  app.GET['/pass{/a}{/b}'] = () => reparse
  app.GET['/pass/on'] = () => 'next'
  app.GET['/head'] = () => 'get'
  app.HEAD['/head'] = () => new Response(null, { headers: { by: 'head' } })
  app.GET['/{+a}/example.com'] = () => ''
  app.GET['/throw'] = () => {
    throw new Error('secret')
  }
  const send = (method, path) => app.fetch(new Request(`https://example.org${path}`, { method }))

  test.each([
    ['GET', '/', 200, { 'content-type': 'application/json' }, '{"é":1}'],
    ['HEAD', '/', 200, { 'content-type': 'application/json', 'content-length': '8' }, ''],
    ['HEAD', '/head', 200, { by: 'head' }, ''],
    ['GET', '/hello', 200, { 'content-type': 'text/plain; charset=utf-8' }, 'context'],
    ['GET', '/html', 200, { 'content-type': 'text/html; charset=utf-8' }, '<b>'],
    ['POST', '/hello', 405, { allow: 'GET, HEAD, OPTIONS' }, 'Method Not Allowed'],
    ['OPTIONS', '/names', 204, { allow: 'OPTIONS, POST' }, ''],
    ['POST', '/nope', 404, {}, 'Not Found'],
    ['POST', '/names/?a=1', 308, { location: '/names?a=1' }, ''],
    ['GET', '/%C3%A4', 308, { location: '/%C3%A4/' }, ''],
    ['GET', '//example.com/', 404, {}, 'Not Found'],
    ['GET', '/pass/on', 200, {}, 'next'],
    ['GET', '/pass/off', 404, {}, 'Not Found'],
    ['GET', `/${'a'.repeat(16_384)}`, 414, {}, 'URI Too Long'],
  ])('%s (%#)', async (method, path, status, headers, body) => {
    const response = await send(method, path)
    expect([response.status, Object.fromEntries(response.headers), await response.text()]).toMatchObject([
      status,
      headers,
      body,
    ])
  })

  test('an error is logged, and not sent', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const response = await send('GET', '/throw')
    expect([response.status, await response.text(), log.mock.calls[0][0].message]).toEqual([
      500,
      'Internal Server Error',
      'secret',
    ])
    log.mockRestore()
  })
})

test('rotas/router stands alone, with no Hono and no code generation', async () => {
  const contents = `import { glob, lua, pattern, Rotas, template } from 'rotas/router'
    const app = Rotas()
    for (const matcher of [glob('/g*'), lua('^/l'), pattern('/p/:a'), '/t/{a}{?b}']) app.on('GET', matcher, (capture) => capture)
    console.log(await (await app.fetch(new Request('http://localhost' + template('/t/{a}{?b}').build({ a: 1, b: 2 })))).text())`
  const { metafile, outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
  })
  expect(
    Object.keys(metafile.inputs).filter((file) => !/^(<stdin>|dist\/(router|html)\/)/.test(file)),
  ).toEqual(['node_modules/uri-template-lite/index.js'])
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module']
  expect(spawnSync(process.execPath, flags, { input: outputFiles[0].text, encoding: 'utf8' }).stdout).toBe(
    '{"a":"1","b":"2"}\n',
  )
})
