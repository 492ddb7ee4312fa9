import { describe, expect, test } from 'vitest'
import { exact, glob, lua, pattern, PatternError, Rotas, template } from '../../src/router/index.ts'
import luaCases from '../cases/lua-patterns.json' with { type: 'json' }
import orbitCases from '../cases/orbit-routes.json' with { type: 'json' }

function throughTable(matcher, uri) {
  return Rotas().on('GET', matcher, () => {})('GET', uri)?.[1]
}

const CASES = [
  [template, '/', '/', {}],
  [template, '/a.json', '/aXjson', undefined],
  [template, '/a', '/a?x=1', undefined],
  [template, '/a', '/a?#top', {}],
  [template, '/a', '/a/', undefined],
  [template, '/a/b', '/%61/b', {}],
  [template, '/a/b', '/a%2Fb', undefined],
  [template, '/a%2Fb', '/a%2fb', {}],
  [template, '/100%25', '/100%', {}],
  [template, '/é', '/%c3%a9', {}],
  [template, '/x/{id}', '/x/', undefined],
  [template, '/x/{id}', '/x/a,b+c', { id: 'a,b+c' }],
  [template, '/x/{id}', '/x/user%3A1234', { id: 'user:1234' }],
  [template, '/x/{id}', '/x/%2541', { id: '%41' }],
  [template, '/x/{id}', '/x/%2F%3F%23', { id: '/?#' }],
  [template, '/api/{tenant}/offers', '/api/%F0%27/offers', { tenant: '%F0%27' }],
  [template, '/api/{tenant}/offers', '/api/%a/offers', { tenant: '%a' }],
  [template, '/x/{id}', '/x/%%34%31%FF%20', { id: '%41%FF ' }],
  [template, '/{a,b}', '/1%2C2,3,4', { a: '1,2', b: '3,4' }],
  [template, '/{a,b}', '/1', { a: '1' }],
  [template, '/{list*}', '/1,2%2C3', { list: ['1', '2,3'] }],
  [template, '/{n}.{e}', '/a.tar.gz', { n: 'a.tar', e: 'gz' }],
  [template, '/f{.a,b}', '/f.tar.gz', { a: 'tar', b: 'gz' }],
  [template, '/f{.all*}', '/f.tar.gz', { all: ['tar', 'gz'] }],
  [template, '/f/{+p}', '/f/a/b%20c', { p: 'a/b c' }],
  [template, '/f/{+p}', '/f/', { p: '' }],
  [template, '/f/{+p}/edit', '/f/a/edit/edit', { p: 'a/edit' }],
  [template, '/h{/a,b}', '/h/1', { a: '1' }],
  [template, '{/lang}', '/', {}],
  [template, '{/lang}/help', '/help', {}],
  [template, '/c{/rest*}', '/cart', undefined],
  [template, '/c{/rest*}', '/cX', undefined],
  [template, '/d/{p}/info', '/d/a%2Fb/info', { p: 'a/b' }],
  [template, '/test{/rest*}', '/test', { rest: [] }],
  [template, '/test{/rest*,last}', '/test/a/b%2Fc', { rest: ['a', 'b/c'] }],
  [template, '/test{/rest*}/{last}', '/test/a/b/c', { rest: ['a', 'b'], last: 'c' }],
  [template, '/m{;x,y}/z', '/m;y=2;x/z', { x: '', y: '2' }],
  [template, '/m{;x}', '/m;z=1', undefined],
  [template, '/m{;list*}', '/m;list=1;list=2', { list: ['1', '2'] }],
  [template, '/{a:2}{b}', '/🚢xyz', { a: '🚢x', b: 'yz' }],
  [template, '/{a:2}', '/xyz', undefined],
  [template, '/d/{term:1}/{term}', '/d/c/cat', { term: 'cat' }],
  [template, '/d/{term:1}/{term}', '/d/d/cat', undefined],
  [template, '/p/{id}{?a,b}', '/p/1', { id: '1' }],
  [template, '/p/{id}{?a,b}', '/p/1?b=2', { id: '1', b: '2' }],
  [template, '/p/{id}{?a,b}', '/p/1?b=2&a=1', { id: '1', a: '1', b: '2' }],
  [template, '/p{?a}{&b}', '/p?a=0&%62=x+y%2B&a&', { a: '', b: 'x y+' }],
  [template, '/p{?a}', '/p?z=top', undefined],
  [template, '/p{?a*}', '/p?a=1&a=2', { a: ['1', '2'] }],
  [template, '/resource{/id*}{?attr*}', '/resource/abc?x&y=1', { id: ['abc'], attr: { x: '', y: '1' } }],
  [template, '/s?k=1{&q}', '/s?q=x&k=1', { q: 'x' }],
  [template, '/s?k=1{&q}', '/s?q=x', undefined],
  [template, '/s?next={to}', '/s?next=/a+b', { to: '/a b' }],
  [template, '/s?{term}', '/s?kelp', { term: 'kelp' }],
  [template, '/doc{#part}', '/doc#a/b', { part: 'a/b' }],
  [pattern, '/?:lang?/help', '/help', {}],
  [pattern, '/ships/:id', '/ships.42', undefined],
  [pattern, '/tag/:t', '/t%61g/a+b?q=1', { t: 'a+b' }],
  [pattern, '/a/*', '/a/b%2Fc/', { splat: ['b/c'] }],
  [glob, '/img/*.png', '/img/a/b.png?v=2', {}],
  [glob, '/img/*.png', '/img/a.pngx', undefined],
  [glob, '/img/*', '/img/a/.secret', undefined],
  [glob, '/img/*', '/img/%2Esecret', undefined],
  [glob, '/img/.*', '/img/.secret', {}],
  [glob, '/a?c', '/a%C3%A9c', {}],
  [glob, '/a?c', '/a/c', undefined],
  [glob, '/v[1-3][!a]', '/v2b', {}],
  [glob, '/v[1-3][!a]', '/v2a', undefined],
  [glob, '/a\\*', '/a*', {}],
  [glob, '/a\\*', '/ab', undefined],
  [exact, '/{a}*', '/%7Ba}*', {}],
  [exact, '/a?x=1', '/a?x=1', {}],
  [exact, '/a', '/a?x=1', undefined],
  ...orbitCases.match.map((each) => [pattern, each.pattern, each.path, each.expected ?? undefined]),
  ...luaCases.map((each) => [lua, each.pattern, each.subject, each.expected ?? undefined]),
].map(([kind, source, uri, expected]) => ({ name: kind.name, kind, source, uri, expected }))

describe.each([
  ['alone', (matcher, uri) => matcher.match(uri)],
  ['in a table', throughTable],
])('%s', (_, match) => {
  test.each(CASES)('$name($source) on $uri', ({ kind, source, uri, expected }) => {
    expect(match(kind(source), uri)).toStrictEqual(expected)
  })

  test('__proto__ is an ordinary key of an exploded query', () => {
    const { all } = match(template('/{?all*}'), '/?__proto__=a&__proto__=b')
    expect([Object.entries(all), Object.getPrototypeOf(all)]).toEqual([
      [['__proto__', ['a', 'b']]],
      Object.prototype,
    ])
  })

  // Backtracking would take longer than the age of the universe on these, so finishing is the test.
  test.each([
    [template('/users{/id*}'), `/users/${'a,'.repeat(5000)}x/`],
    [template('/{a}{b}{c}{d}{e}{f}{g}{h}x'), `/${'a'.repeat(16_000)}`],
    [template('/{+a}/{+b}/{+c}/{+d}/{+e}/{+f}/x'), '/'.repeat(16_000)],
    [pattern('/*/*/*/*/*/*/*/*/x'), '/a'.repeat(8000)],
    [glob('/*a*a*a*a*a*a*a*a*b'), `/${'a'.repeat(16_000)}`],
    [lua('^/.*.*.*.*.*.*.*.*b$'), `/${'a'.repeat(16_000)}`],
    [lua('.-.-.-.-.-.-.-%b()'), '('.repeat(16_000)],
  ])('a hostile URL is refused without backtracking through it (%#)', (matcher, uri) => {
    expect(match(matcher, uri)).toBeUndefined()
  })

  test("an ordinary Lua pattern's budget covers the longest URL", () => {
    expect(match(lua('^/(.-)/(%w+)$'), `/${'a'.repeat(16_000)}/b`)?.[1]).toBe('b')
  })
})

test('a Lua pattern decodes as a route, and not as string.match', () => {
  const matcher = lua('^/u/(.+)$')
  expect([matcher.match('/u/a%20%2541'), throughTable(matcher, '/%75/a%20%2541')]).toEqual([
    ['a%20%2541'],
    ['a %41'],
  ])
})

test.each(orbitCases.build)('pattern($pattern) builds $built', (each) => {
  expect(pattern(each.pattern).build(each.params)).toBe(each.built)
})

test('a pattern builds as RFC 3986 says, and not without a required value', () => {
  expect(pattern('/:a/*').build({ a: 'x y@~', splat: ['p q/r'] })).toBe('/x%20y%40~/p%20q/r')
  expect(() => pattern('/:a').build({})).toThrow('/:a needs a value for a')
  expect(() => pattern('/*').build({ splat: ['/example.com'] })).toThrow(/another address/)
})

test.each([
  [pattern, 'a', 1],
  [pattern, '/:a/:a', 5],
  [glob, '/a[bc', 3],
  [glob, '/[z-a]', 2],
  [lua, '/a(b', 3],
  [lua, '/a)', 3],
  [lua, '/[a', 2],
  [lua, '/a%', 3],
  [lua, '/%1', 2],
  [lua, '/%fx', 2],
  [lua, '/%b(', 2],
])('a malformed matcher throws where it is declared (%#)', (kind, source, column) => {
  expect(() => kind(source)).toThrow(PatternError)
  expect(() => kind(source)).toThrow(`at column ${column}:`)
})
