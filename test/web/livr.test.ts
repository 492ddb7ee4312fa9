import { join } from 'node:path'
import { build } from 'esbuild'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { livr } from '../../src/web/validate/livr/index.ts'
import { REPOSITORY } from '../support/files.ts'

function run(rules, input, options) {
  const { value, issues } = livr(rules, options)['~standard'].validate(input)
  return value ?? issues.map(({ path, message }) => `${path.join('.')}: ${message}`)
}

const KINDS = ['kind', { cat: { kind: 'required', lives: 'integer' } }]
const WRONG_KIND = 'This is the wrong kind of value.'

test.each([
  [{ max_length: 2 }, 'abc', 'a: Use at most 2 characters.'],
  [{ numberBetween: [1, 5] }, 0, 'a: Give at least 1.'],
  [{ one_of: [['x', 'y']] }, 'z', 'a: Choose from: x, y.'],
  ['not_empty', '', 'a: This cannot be empty.'],
  [['required', 'integer'], ' ', 'a: This is required.'],
  ['integer', '9007199254740993', 'a: Give a whole number.'],
  ['positive_decimal', 'Infinity', 'a: Give a number above zero.'],
  [{ list_of: { max_length: 1 } }, ['a', 'bc'], 'a.1: Use at most 1 characters.'],
  [
    'url',
    `http://${'aaaaaaaaaa.'.repeat(100)} x`,
    'a: Give an address that starts with https:// or http://.',
  ],
  ['url', 'javascript:alert(1)', 'a: Give an address that starts with https:// or http://.'],
  ['email', '@'.repeat(1_000_000), 'a: This is not an email address.'],
  [{ variable_object: KINDS }, { kind: 'constructor' }, `a: ${WRONG_KIND}`],
  [{ list_of_different_objects: KINDS }, [{ kind: 'dog' }], `a.0: ${WRONG_KIND}`],
  [{ listOfDifferentObjects: KINDS }, [null], 'a.0: This is required.'],
])('case %#, %j, gives a message', (rule, a, message) => {
  expect(run({ a: rule }, { a })).toEqual([message])
})

test.each([
  ['url', 'https://example.com/a?b', 'https://example.com/a?b'],
  ['integer', '', undefined],
  ['string', '', ''],
  [['integer', { default: 3 }], '', 3],
  [{ list_of_different_objects: KINDS }, [{ kind: 'cat', lives: '9' }], [{ kind: 'cat', lives: 9 }]],
])('%j takes %j', (rule, a, value) => {
  expect(run({ a: rule }, { a })).toEqual({ a: value })
})

test.each([[[]], [[[]]]])('the default %j is a new empty list each time', (given) => {
  const { validate } = livr({ a: [{ list_of: 'string' }, { default: given }] })['~standard']
  validate({}).value.a.push('kept by a handler')
  expect(validate({})).toEqual({ value: { a: [] } })
})

test('messages are replaced by field, by field and code, or by code', () => {
  const rules = { a: 'required', b: 'required', c: 'required', d: { max_length: 1 } }
  const messages = { a: 'A', b: { REQUIRED: 'B' }, REQUIRED: 'C', TOO_LONG: 'Max. {maxLength}' }
  expect(run(rules, { d: 'xx' }, { messages })).toEqual(['a: A', 'b: B', 'c: C', 'd: Max. 1'])
})

test("the app's own rules work, nested too, and their codes stand as messages", () => {
  const rules = { even: () => (value) => (value % 2 ? 'ODD' : undefined) }
  expect(run({ a: { list_of: 'even' } }, { a: [2, 3] }, { rules })).toEqual(['a.1: ODD'])
})

test('rules that cannot work throw at once', () => {
  expect(() => livr({ a: 'requierd' })).toThrow('requierd')
  expect(() => livr({ constructor: 'required' })).toThrow('cannot check a field called constructor')
})

test('no JSON makes a rule throw', async () => {
  const schema = livr({
    a: ['trim', { equal_to_field: 'b' }],
    b: { variable_object: KINDS },
    kind: { or: ['url', 'email', { list_of_different_objects: KINDS }] },
  })
  const name = fc.constantFrom(
    'a',
    'b',
    'kind',
    'cat',
    'toString',
    'valueOf',
    'constructor',
    'hasOwnProperty',
    '__proto__',
  )
  const value = fc.anything({ key: name, values: [name, fc.constantFrom(null, 1, '', true)], maxDepth: 3 })
  const holds = (input) => typeof schema['~standard'].validate(input) === 'object'
  await fc.assert(fc.property(value, holds), { seed: 1, numRuns: 2000 })
})

test('rotas/validate carries no schema library, so livr need not be installed', async () => {
  const entryPoints = [join(REPOSITORY, 'src/web/validate/index.ts')]
  const { metafile } = await build({ entryPoints, bundle: true, format: 'esm', write: false, metafile: true })
  const inputs = Object.keys(metafile.inputs)
  expect(inputs).toContain('src/web/validate/validate.ts')
  expect(inputs.filter((file) => /livr|zod|valibot/.test(file))).toEqual([])
})
