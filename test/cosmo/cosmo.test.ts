import { describe, expect, test } from 'vitest'
import { builtins } from '../../src/cosmo/builtins.ts'
import { emit } from '../../src/cosmo/emit.ts'
import { compile, f, fill, raw, TemplateError } from '../../src/cosmo/index.ts'
import { parse } from '../../src/cosmo/parse.ts'
import * as runtime from '../../src/cosmo/runtime.ts'
import cases from '../cases/cosmo.json' with { type: 'json' }

function emitted(source, data) {
  // oxlint-disable-next-line no-new-func -- stands in for loading the emitted module
  const render = new Function('$$', '$$scope0', emit(parse(source, 'template'), source, 'template'))
  return render(runtime, runtime.enter(runtime.enter(undefined, builtins), data))
}

describe.each([
  ['evaluated', fill],
  ['emitted', emitted],
])('%s', (_, render) => {
  test.each(cases.filter((each) => !each.error))('$group: $template', ({ template, data, expected }) => {
    expect(render(template, data)).toBe(expected)
  })

  test.each(cases.filter((each) => each.error))('$group: $template is an error', ({ template, data }) => {
    expect(() => render(template, data)).toThrow(TemplateError)
  })

  test.each([
    ['values are escaped', '$a', { a: `<'&">` }, '&lt;&#39;&amp;&quot;&gt;'],
    ['Html is not', '$a $list[[$it]]', { a: raw('<b>'), list: [raw('&amp;'), '&'] }, '<b> &amp;&amp;'],
    ['null is nil', '($a)$(a == nil)', { a: null }, '()true'],
    [
      'integers print in full',
      '$a $b $c',
      { a: 1e14, b: 1e21, c: 9007199254740993n },
      '100000000000000 1000000000000000000000 9007199254740993',
    ],
    [
      'fractions print to 14 digits',
      '$(0.1 + 0.2) $(1 / 3) $(0.00001) $(-0)',
      {},
      '0.3 0.33333333333333 1e-05 0',
    ],
    [
      'names may start with a keyword',
      '$(notes) $(nilly) $(u.end)',
      { notes: 1, nilly: 2, u: { end: 3 } },
      '1 2 3',
    ],
    ["an item's false hides the outer value", '$rows[[($on)]]', { on: 'outer', rows: [{ on: false }] }, '()'],
    ['it keeps its type', '$list[[$(it == 2)]]', { list: [1, 2] }, 'true'],
    ['a digit key finds a string key', '$codes|404', { codes: { 404: 'gone' } }, 'gone'],
    ['a space ends an application', '$a [[x]]', { a: 1 }, '1 [[x]]'],
    [
      'the language is out of reach',
      '($constructor)($o|__proto__)($o|toString)($l|map)($globalThis)',
      { o: {}, l: [] },
      '()()()()()',
    ],
    [
      'a method is called on its object',
      '$o|twice $(o:twice())',
      {
        o: {
          n: 2,
          twice() {
            return this.n * 2
          },
        },
      },
      '4 4',
    ],
    [
      'a generator is a block helper',
      '$upTo{ 3 }[[$it]]',
      {
        *upTo([n]) {
          for (let i = 1; i <= n; i++) yield i
        },
      },
      '123',
    ],
  ])('%s', (_, template, data, expected) => {
    expect(render(template, data)).toBe(expected)
  })

  test('an error while rendering names the place and the value', () => {
    expect(() => render('a\n $rows[[\n  $user|name]]', { rows: [{}] })).toThrow(
      'template:3:3: user is nil, so it has no field name',
    )
  })
})

test('compile and f fill a template many times, with or without escaping', () => {
  expect(f).toBe(compile)
  const card = compile('$rank of $suit')
  expect(card({ rank: '<', suit: 'Spades' })).toBe('&lt; of Spades')
  expect(card({ rank: '<', suit: 'Clubs' }, { escape: false })).toBe('< of Clubs')
})

test.each([
  '$(' + '('.repeat(50_000),
  '$(1' + '+1'.repeat(50_000) + ')',
  '$a[['.repeat(5000) + ']]'.repeat(5000),
])('deep nesting is refused, not a stack overflow (%#)', (source) =>
  expect(() => fill(source, {})).toThrow(/nests more than/),
)
