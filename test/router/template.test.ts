import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { PatternError, template } from '../../src/router/index.ts'

const SUITE = join(import.meta.dirname, '../../../shared/cases/uritemplate-test')

function suite(...files) {
  return files
    .flatMap((file) => Object.values(JSON.parse(readFileSync(join(SUITE, `${file}.json`), 'utf8'))))
    .flatMap(({ variables, testcases }) =>
      testcases.map(([source, expected]) => ({ source, variables, expected })),
    )
}

describe.skipIf(!existsSync(SUITE))(
  'uritemplate-test (skipped unless it is at ../shared/cases/uritemplate-test)',
  () => {
    test('all 234 valid templates expand', () => {
      const cases = suite('spec-examples', 'spec-examples-by-section', 'extended-tests')
      const wrong = cases.filter(
        ({ source, variables, expected }) => ![expected].flat().includes(template(source).build(variables)),
      )
      expect([cases.length, wrong]).toEqual([234, []])
    })

    test('each of them matches what it expands to', () => {
      const cases = suite('spec-examples', 'spec-examples-by-section', 'extended-tests')
      const unmatched = cases
        .map(({ source, variables }) => [source, template(source).build(variables)])
        .filter(([source, uri]) => !template(source).match(uri))
      // In these, a value is empty, and a variable needs at least one character.
      expect(unmatched.filter(([source]) => !/empty|undef/.test(source))).toEqual([])
    })

    test('all 36 invalid ones are rejected', () => {
      const cases = suite('negative-tests')
      expect(cases).toHaveLength(36)
      for (const { source, variables } of cases)
        expect(() => template(source).build(variables)).toThrow(/column|takes text/)
    })
  },
)

test.each([
  ['/d/{p}/info', { p: 'a/b' }, '/d/a%2Fb/info'],
  ['{+v}', { v: 'admin%2F' }, 'admin%2F'],
  ['{+v}', { v: '50% [é]' }, '50%25%20[%C3%A9]'],
  ['/é/{v:1}', { v: '🚢x' }, '/%C3%A9/%F0%9F%9A%A2'],
  ['/{v}', { v: "!'()*~" }, '/%21%27%28%29%2A~'],
  ['/{n:2}{?on,off}', { n: 1234, on: false, off: null }, '/12?on=false'],
  ['/x{.keys*}', { keys: { a: 1, b: 2 } }, '/x.a=1.b=2'],
  ['/x{?keys*,last}', { keys: { a: [1, 2] }, last: '' }, '/x?a=1&a=2&last='],
  ['/x{;list*}{/none*}', { list: [1, 2], none: [] }, '/x;list=1;list=2'],
  ['/x{?at}', { at: new Date(0) }, '/x?at=1970-01-01T00%3A00%3A00.000Z'],
  ['/x{?constructor}', {}, '/x'],
  ['/{v}', { v: '\ud800' }, '/%EF%BF%BD'],
])('%s builds from %j', (source, params, expected) => {
  expect(template(source).build(params)).toBe(expected)
})

test.each([
  ['/t/{v}', '..'],
  ['/t/{+v}', 'a/%2e%2E/b'],
  ['/{+v}', '/example.com'],
])('%s refuses to build a link that %s would take elsewhere', (source, v) => {
  expect(() => template(source).build({ v })).toThrow(/another address/)
})

test.each([
  ['/a/{id', 4, 'never closed'],
  ['/a/id}', 6, 'cannot stand here'],
  ['/a b', 3, 'write %20'],
  ['/{a,}', 5, 'unexpected }'],
  ['/{a-b}', 4, 'unexpected -'],
  ['/{!a}', 3, 'unexpected !'],
  ['/{a:0}', 4, 'unexpected :'],
  ['/{__proto__}', 3, 'another name'],
])('%s throws where it is declared, at column %i', (source, column, reason) => {
  expect(() => template(source)).toThrow(PatternError)
  expect(() => template(source)).toThrow(new RegExp(`at column ${column}: .*${reason}`))
})
