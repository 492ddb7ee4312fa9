import { describe, expect, test } from 'vitest'
import { cfor, compile, cond, f, fill, makeConcat, raw, TemplateError } from '../../src/cosmo/index.ts'
import cases from '../cases/cosmo.json' with { type: 'json' }
import { BACK_ENDS, emitted } from './back-ends.ts'

describe.each(BACK_ENDS)('%s', (_, render) => {
  test.each(cases.filter((each) => !each.error))('$group: $template', ({ template, data, expected }) => {
    expect(render(template, data)).toBe(expected)
  })

  test.each(cases.filter((each) => each.error))('$group: $template is an error', ({ template, data }) => {
    expect(() => render(template, data)).toThrow(TemplateError)
  })

  test.each([
    ['values are escaped', '$a', { a: `<'&">` }, '&lt;&#39;&amp;&quot;&gt;'],
    ['Html is not', '$a $list[[$it]]', { a: raw('<b>'), list: [raw('&amp;'), '&'] }, '<b> &amp;&amp;'],
    [
      'dates and bigints are equal by value',
      '$(a == b) $(n == 0) $(0 ~= n) $(n == a)',
      { a: new Date(1), b: new Date(1), n: 0n },
      'true true  ',
    ],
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
    [
      'a helper chooses a block, prints Html between blocks, and ends at nil',
      '$steps[[a$n]],[[b$n]]',
      {
        *steps() {
          yield { n: 1 }
          yield raw('<hr>')
          yield { n: 2, _template: 2 }
          yield null
          yield { n: 3 }
        },
      },
      'a1<hr>b2',
    ],
    [
      'a helper is told its arguments, and whether it has a block',
      '$f $f{ 1, k = 2 }',
      { f: (args, hasBlock) => `${args?.[0]}${args?.k}${hasBlock}` },
      'undefinedundefinedundefined 12false',
    ],
    [
      'with no block, what a helper yields is joined',
      "$map{ '<', b, 2 } $concat{ l, '&' }",
      { b: raw('<b>'), l: [1, 2] },
      '&lt;<b>2 1&amp;2',
    ],
    [
      'a helper runs in step with its block',
      '$steps[[$n]]',
      {
        *steps() {
          const item = { n: 0 }
          while (++item.n < 4) yield item
        },
      },
      '123',
    ],
    ['a closer may share a bracket with one of another level', '$l[=[a]]=]$l[[b]=]]', { l: [1] }, 'a]b]='],
    ['cfor names each item and counts', "$for{ 'x', l }[[$i$x ]]", { for: cfor, l: ['a', 'b'] }, '1a 2b '],
    ['cond renders once or never', '$yes[[$a]]$no[[x]]', { yes: cond(0, { a: 'A' }), no: cond(null) }, 'A'],
    ['makeConcat binds its list', "$l[[$it]] $l{ '/' }[[$it]]", { l: makeConcat([1, 2]) }, '1, 2 1/2'],
    ['any iterable is a list', '$s[[$it]]$(#s)', { s: new Set([1, 2]) }, '122'],
    [
      'a field named after a helper leaves it working',
      '$rows[[$map:$map{ 1 }[[$it]];]]',
      { rows: [{ map: 'M' }, {}] },
      'M:1;:1;',
    ],
    ["the data's function wins over a helper", '$map{ 1 }', { map: () => 'mine' }, 'mine'],
    [
      'a record may have fields that arrays inherit',
      '$rows[[$length$values$at]]',
      { rows: [{ length: 1, values: 2, at: 3 }] },
      '123',
    ],
    [
      'names are found through any depth of blocks',
      '$a[[$b[[$c[[$if{ 1 }[[$w$x$y$z]] ]] ]] ]]',
      { w: 1, a: [{ x: 2, b: [{ y: 3, c: [{ z: 4 }] }] }] },
      '1234   ',
    ],
    ['# counts characters', '$(#s)', { s: 'é🚢' }, '2'],
  ])('%s', (_, template, data, expected) => {
    expect(render(template, data)).toBe(expected)
  })

  test.each([
    '$rows[[$erase]]',
    '$rows[[$rows[[$rows[[$if{ 1 }[[$erase]]]]]]]]',
    '$row|erase',
    "$(row['era' .. 'se'])",
    '$rows[[$self|erase]]',
  ])('a hidden method is nil in %s', (template) => {
    const row = { erase: Object.assign(() => 'erased', { [Symbol.for('rotas.hiddenFromViews')]: true }) }
    expect(render(template, { row, rows: [row] })).toBe('')
  })

  test.each([
    ['$if{ a != b }[[x]]', 'write ~= for !='],
    ['$if{ a && b }[[x]]', 'write and for &&'],
    ['$if{ a || b }[[x]]', 'write or for ||'],
    ['$if{ a === b }[[x]]', 'write == for ==='],
    ['$if{ !a }[[x]]', 'write not for !'],
  ])('%s is refused with its remedy', (template, remedy) => {
    expect(() => render(template, {})).toThrow(remedy)
  })

  test('a syntax error shows its line', () => {
    expect(() => render('one\n  $a[[ b\nthree', {})).toThrow(
      'template:2:5: this [[ is never closed; end the block with ]]\n    $a[[ b\n      ^',
    )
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
  ['passthrough', '$a $b $c|d', { a: 1, c: {} }, { passthrough: true }, '1 $b $c|d'],
  ['fallback', '$l[[a]],[[b]]', { l: [{ _template: 2 }, { _template: 3 }] }, { fallback: true }, 'ba'],
  ['delim', 'a$x$concat{ l }[[$it]]b', { x: 1, l: [2, 3] }, { delim: '|' }, 'a|1|2|, |3|b'],
  ['brackets', '${ a + 1 } $(a)', { a: 1 }, { brackets: ['{', '}'] }, '2 $(a)'],
  ['escape: false', '<a on$a="$a">$b', { a: '"<', b: raw('&') }, { escape: false }, '<a on"<=""<">&'],
])('the option %s', (_, template, data, options, expected) => {
  expect(fill(template, data, options)).toBe(expected)
})

test('data that is not a table is $it, and errors use the name given', () => {
  expect(fill('$it', 'x')).toBe('x')
  expect(() => fill('$a|b', {}, { name: 'mail' })).toThrow('mail:1:1: a is nil')
  expect(() => fill('$a|b', {})).toThrow('template:1:1: a is nil')
})

test('emitted code makes a promise only if it meets one, and the evaluator refuses to wait', async () => {
  const template = '$rows[[$n$(f() + 1)]]'
  expect(emitted(template, { rows: [{ n: 1 }], f: () => 1 })).toBe('12')
  const promised = { rows: Promise.resolve([Promise.resolve({ n: Promise.resolve(1) })]), f: async () => 1 }
  await expect(emitted(template, promised)).resolves.toBe('12')
  expect(() => fill(template, promised)).toThrow(
    'rows is a promise, so it cannot be looped over; await it first',
  )
})
