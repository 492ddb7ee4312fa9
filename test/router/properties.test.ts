import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { TableEmitter } from '../../src/build/emit/table.ts'
import { compileAddress } from '../../src/build/routes/address.ts'
import { planRoutes } from '../../src/build/routes/table.ts'
import { exact, glob, lua, pattern, reparse, Rotas, template } from '../../src/router/index.ts'
import { decodeNodes } from '../../src/router/table/encoding.ts'
import { entriesOf } from '../../src/router/table/table.ts'
import { matchLuaPath, matchLuaUri } from '../../src/router/lua/match.ts'
import { parseLua } from '../../src/router/lua/parse.ts'
import { matchPath } from '../../src/router/pattern/match.ts'
import { find } from '../../src/router/table/find.ts'
import { compileTemplate } from '../../src/router/template/compile.ts'
import { matchQuery, matchTemplate } from '../../src/router/template/match.ts'
import { parseTemplate } from '../../src/router/template/parse.ts'

const seeded = (numRuns) => ({ seed: 6570, numRuns })
const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((list) => list.join(''))

/** Gives each @ a name of its own. */
function named(text) {
  let count = 0
  return text.replaceAll('@', () => `v${count++}`)
}

// A small alphabet, so that routes overlap and URLs often match. A and a, / and o, and 1 and q share a link.
const templates = fc
  .tuple(
    joined(
      [
        '/a',
        '/a',
        '/b',
        '/ab',
        '/A',
        '/ao',
        '/q',
        '/',
        '/é',
        '/%2F',
        '/%25',
        '/1',
        '/{@}',
        '/{@}',
        '/{@}',
        '{/@}',
        '{/@}',
        '/{+@}',
        '{/@*}',
        '/a{@}',
        '/{@}.b',
        '/{@,@}',
        '/{@:1}',
      ],
      4,
    ),
    fc.constantFrom('', '', '', '', '{?q}', '?q=1', '{?all*}'),
  )
  .map(([path, query]) => named(path) + query)
const patterns = joined(['/a', '/b', '/:@', '/?:@?', '/*', '/:@.b', '/'], 3).map(named)
const globs = joined(['/a', '/b', '/*', '/?', '/[ab]'], 3)
const luas = joined(['/a', '/b', '/(%w+)', '/(.*)', '/?', '/(%d)'], 3)
const uris = fc
  .tuple(
    joined(
      [
        '/a',
        '/a',
        '/a',
        '/b',
        '/b',
        '/ab',
        '/A',
        '/ao',
        '/q',
        '/',
        '/1',
        '/%31',
        '/%61',
        '/a%62',
        '/é',
        '/%C3%A9',
        '/%2f',
        '/%2F',
        '/%',
        '/%25',
        '/a.b',
        '/a,b',
        '/%3F',
        '/%C3',
        '/x',
      ],
      4,
    ),
    fc.constantFrom('', '', '', '', '', '?', '?q=1', '?q=%2F/', '?z', '#f', '#f?z'),
  )
  .map((parts) => parts.join(''))
const methods = fc.constantFrom('GET', 'GET', 'POST', 'ALL')
const requests = fc.array(fc.tuple(fc.constantFrom('GET', 'GET', 'POST', 'PUT'), uris), {
  minLength: 30,
  maxLength: 30,
})

test('Rotas() agrees with trying each matcher in order', async () => {
  const own = (matcher) => ({ matcher, match: matcher.match })
  const matchers = fc.oneof(
    { weight: 6, arbitrary: templates.map((source) => own(template(source))) },
    { weight: 2, arbitrary: patterns.map((source) => own(pattern(source))) },
    globs.map((source) => own(glob(source))),
    uris.map((source) => own(exact(source))),
    luas.map((source) => ({
      matcher: lua(`^${source}$`),
      match: (uri) => matchLuaUri(parseLua(`^${source}$`), uri),
    })),
  )
  let hits = 0
  const property = fc.property(
    fc.array(fc.tuple(methods, matchers), { maxLength: 16, size: 'max' }),
    requests,
    (routes, sent) => {
      const app = Rotas()
      routes.forEach(([method, { matcher }], i) => app.on(method, matcher, () => i))
      for (const [method, uri] of sent) {
        const index = routes.findIndex(([taken, { match }]) => [method, 'ALL'].includes(taken) && match(uri))
        const [fn, capture] = app(method, uri) ?? []
        expect([uri, fn?.() ?? -1, capture]).toEqual([uri, index, routes[index]?.[1].match(uri)])
        hits += Number(index >= 0)
      }
    },
  )
  await fc.assert(property, seeded(1000))
  expect(hits).toBeGreaterThan(4000)
})

test('reparse meets every matching route once, in order', async () => {
  const property = fc.asyncProperty(
    fc.array(templates, { maxLength: 30, size: 'max' }),
    uris,
    async (sources, uri) => {
      const met = []
      const app = Rotas()
      sources.forEach((source, i) => app.on('GET', source, () => met.push(i) && reparse))
      await app.fetch(new Request(`http://localhost${uri}`))
      expect(met).toEqual(sources.flatMap((source, i) => (template(source).match(uri) ? i : [])))
    },
  )
  await fc.assert(property, seeded(300))
})

test('the emitted table agrees with trying each route file in the order that the build gives', async () => {
  const declare = (syntax, text, options = { strictQuery: false }) =>
    compileAddress({ source: { file: '', text: '' }, at: 0, syntax, text }, options)
  const addresses = fc.oneof(
    {
      weight: 6,
      arbitrary: fc.tuple(templates, fc.boolean(), fc.boolean()).map(([text, strictQuery, typed]) => {
        const options = { strictQuery, ints: typed && /\{\/?v0\}/.test(text) ? ['v0'] : [] }
        const compiled = compileTemplate(parseTemplate(text), options)
        return { address: declare('template', text, options), match: (uri) => matchTemplate(compiled, uri) }
      }),
    },
    patterns.map((text) => ({ address: declare('pattern', text), match: pattern(text).match })),
    globs.map((text) => ({ address: declare('glob', text), match: glob(text).match })),
    luas.map((text) => ({
      address: declare('lua', text),
      match: (uri) => matchLuaPath(parseLua(`^${text}$`), uri),
    })),
  )
  let hits = 0
  const property = fc.property(
    fc.array(fc.tuple(methods, addresses), { maxLength: 16, size: 'max' }),
    requests,
    (files, sent) => {
      const planned = planRoutes(
        files.map(([method, { address }]) => ({ methods: [method], addresses: [address] })),
      )
      const emitter = new TableEmitter()
      const expression = emitter.table(planned)
      // oxlint-disable-next-line no-new-func -- stands in for loading the emitted module
      const table = new Function('rotas', `${emitter.declarations().join('')} return ${expression}`)({
        decodeNodes,
        entriesOf,
        matchLuaPath,
        matchPath,
        matchQuery,
        matchTemplate,
      })
      for (const [method, uri] of sent) {
        const route = planned.rows.find(
          (row) => (row.methods?.includes(method) ?? true) && files[row.route][1].match(uri),
        )?.route
        const hit = find(table, method, uri)
        expect([uri, hit?.route, hit?.params]).toEqual([uri, route, files[route]?.[1].match(uri)])
        hits += Number(route !== undefined)
      }
    },
  )
  await fc.assert(property, seeded(700))
  expect(hits).toBeGreaterThan(3000)
})

const text = fc
  .oneof(fc.string({ unit: 'binary', minLength: 1, maxLength: 5 }), joined([...'a/?#%&=+,;. 2F'], 6))
  .filter((value) => value !== '.' && value !== '..')
const maybe = (value) => fc.option(value, { nil: undefined })
const list = fc.array(text, { minLength: 1, maxLength: 3 })
const dotless = text.filter((value) => !value.includes('.'))
const segments = joined(['a', 'é', ' ', ',', 'x/y', '+'], 5)

test.each([
  [template('/a/{x}/{y}'), { x: text, y: text }],
  [template('/a{/x}{?y,z}'), { x: maybe(text), y: maybe(text), z: maybe(fc.string()) }],
  [template('/{x,y}'), { x: text, y: maybe(text) }],
  [template('/a{/x*}{?y*}'), { x: fc.array(text), y: maybe(list) }],
  [template('/{x*}/b{;y,z*}'), { x: list, y: maybe(text), z: maybe(list) }],
  [template('/a{.x,y}'), { x: dotless, y: maybe(text) }],
  [template('/{x}.{y}'), { x: text, y: dotless }],
  [template('/a/{+x}/b{#y}'), { x: segments, y: maybe(segments) }],
  [template('/a?k={x}{&y}'), { x: text, y: maybe(text) }],
  [
    template('/a{?x*}'),
    {
      x: fc.dictionary(
        text.filter((key) => key !== 'x'),
        text,
        { minKeys: 1 },
      ),
    },
  ],
  [template('/{x:1}/{x}'), { x: text.filter((value) => value[0] !== '.') }],
  [pattern('/:x.:y/?:z?'), { x: dotless, y: text, z: maybe(text) }],
  [pattern('/a/:x/*'), { x: text, splat: fc.array(segments, { maxLength: 1 }) }],
])('match(build(params)) gives the params back (%#)', async (matcher, shape) => {
  const app = Rotas().on('GET', matcher, () => {})
  const property = fc.property(fc.record(shape), (params) => {
    const uri = matcher.build(params)
    expect([matcher.match(uri), app('GET', uri)?.[1]]).toEqual([params, params])
  })
  await fc.assert(property, seeded(300))
})

test('no URL makes matching throw, and a bad source throws only a PatternError', async () => {
  const noise = (characters) =>
    fc.oneof(
      joined([...characters, '%C3', '%F0%9F', '%ED%A0%80', '\ud800', '🚢', '__proto__'], 12),
      fc.string({ unit: 'binary' }),
    )
  const property = fc.property(
    fc.constantFrom(template, pattern, lua, glob, exact),
    noise('/{}[]()?*+:;.,&#=%^$-!\\abf1'),
    noise('/?#%&=;,.a1'),
    (kind, source, uri) => {
      let matcher
      try {
        matcher = kind(`/${source}`)
      } catch (error) {
        return error.name === 'PatternError'
      }
      return [`/${uri}`, uri, `/${source}`].every((each) => {
        const [alone, inTable] = [matcher.match(each), Rotas().on('GET', matcher, () => {})('GET', each)]
        return kind === lua || !alone === !inTable
      })
    },
  )
  await fc.assert(property, seeded(5000))
})
