import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { fill, raw, TemplateError } from '../../src/cosmo/index.ts'
import { parse } from '../../src/cosmo/parse.ts'
import { emitted } from './back-ends.ts'

const DATA = {
  s: `<a "b" 'c' & d>`,
  u: 'javascript:x',
  n: 3,
  off: false,
  none: null,
  html: raw('<b>&amp;</b>'),
  list: [1, 'two', null, raw('<i>'), [5, 6]],
  rows: [{ s: 'own', n: 0.5, off: true, list: ['x'] }, { _template: 2, n: null, length: 2 }, { it: 'row' }],
  user: { s: 'Ines', list: [], 1: 'first' },
  twice: (value) => [value, value],
}

const pick = (...values) => fc.constantFrom(...values)
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? pick(part) : part))).map((all) => all.join(''))
const scalar = pick('s', 'u', 'n', 'off', 'none', 'html', 'it', 'ghost', 'length', 'constructor')
const name = fc.oneof(scalar, pick('list', 'rows', 'user', 'self', 'k'))

const { template } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { depthSize: 'small', withCrossShrink: true },
    { weight: 5, arbitrary: scalar },
    {
      weight: 2,
      arbitrary: pick('1', '2.5', "'7'", "'<'", 'nil', 'true', '#list', 'user.s', 'rows[1].n', '$1', 'n + 1'),
    },
    joined('(', tie('expression'), pick(' and ', ' or ', ' == ', ' ~= '), tie('expression'), ')'),
    joined(
      '(',
      pick('n', "'7'", 's'),
      pick(' .. ', ' + ', ' - ', ' * ', ' / ', ' % ', ' ^ ', ' < ', ' >= '),
      tie('expression'),
      ')',
    ),
    joined(pick('not ', 'not ', '- ', '#'), tie('expression')),
    joined(name, '[', tie('expression'), ' ]'),
    joined('twice(', tie('expression'), ')[2]'),
  ),
  args: fc
    .array(joined(pick('', '', '', 'k = ', 's = ', "['n'] = ", '[s] = '), tie('expression')), {
      minLength: 1,
      maxLength: 3,
    })
    .map((all) => `{ ${all.join(', ')} }`),
  blocks: fc
    .array(tie('template'), { minLength: 1, maxLength: 2 })
    .map((all) => all.map((inside) => `[[${inside} ]]`).join(',')),
  part: fc.oneof(
    { depthSize: 'small', maxDepth: 4 },
    pick('text ', '$$', '<p>', '$1 ', '$k '),
    joined('$', scalar, ' '),
    joined('$(', tie('expression'), ')'),
    joined(pick('$list', '$rows', '$self', '$concat{ list }', '$concat{ rows, s }'), tie('blocks')),
    joined(pick('$if', '$if', '$map', '$inject'), tie('args'), tie('blocks')),
    pick(
      '<a href="@">',
      '<a href="?q=@">',
      "<a title='@'>",
      '<script>f(@)</script>',
      '<i style="top:@">',
      '<!--@-->',
    ).chain((around) => tie('expression').map((inside) => around.replace('@', () => `$(${inside})`))),
  ),
  template: fc.array(tie('part'), { minLength: 1, maxLength: 3 }).map((parts) => parts.join('')),
}))

function outcome(render, source) {
  try {
    return { output: render(source, DATA) }
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error
    return { error: error.message }
  }
}

test('the two back ends give the same output, or the same error', async () => {
  const seen = { output: 0, error: 0 }
  await fc.assert(
    fc.property(template, (source) => {
      const evaluated = outcome(fill, source)
      expect(outcome(emitted, source)).toEqual(evaluated)
      seen['output' in evaluated ? 'output' : 'error']++
    }),
    { seed: 4, numRuns: 2000 },
  )
  expect(seen.output).toBeGreaterThan(800)
  expect(seen.error).toBeGreaterThan(100)
})

const TOKENS = [
  ...'$$$(){}[]|,.=\'"\\#-:<>/ \na1é\ud800',
  ...'$( $a $if{ [[ ]] [=[ ]=] .. not and nil 0x 1e \\999 <script> <a href= <!--'.split(' '),
]
const noise = fc.array(pick(...TOKENS), { maxLength: 24, size: 'max' }).map((tokens) => tokens.join(''))

test('whatever the text, the parser gives a tree or its own error, with a place in that text', async () => {
  let refused = 0
  await fc.assert(
    fc.property(noise, (source) => {
      try {
        parse(source, 'template')
        return true
      } catch (error) {
        refused++
        return error instanceof TemplateError && error.column <= source.split('\n')[error.line - 1].length + 1
      }
    }),
    { seed: 4, numRuns: 10_000 },
  )
  expect(refused).toBeGreaterThan(1000)
})

test('the back ends agree on noise too', async () => {
  await fc.assert(
    fc.property(noise, (source) => void expect(outcome(emitted, source)).toEqual(outcome(fill, source))),
    { seed: 5, numRuns: 2000 },
  )
})
