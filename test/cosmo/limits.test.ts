import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { Cache } from '../../src/cosmo/cache.ts'
import { compile, fill, TemplateError } from '../../src/cosmo/index.ts'

const nested = (open, inside, depth) => open.repeat(depth) + inside + ' ]]'.repeat(depth)
const DATA = {
  s: 'x'.repeat(1000),
  ten: Array.from({ length: 10 }, () => ({})),
  *forever() {
    for (;;) yield ''
  },
}

test.each([
  ['a long source', 'x'.repeat(250_001), 'the limit is 250000'],
  ['deep parentheses', '$(' + '('.repeat(50_000), 'nests more than 200'],
  ['a long sum', '$(1' + '+1'.repeat(50_000) + ')', 'nests more than 200'],
  ['a huge opener', `$a[${'='.repeat(100_000)}[`, 'is never closed'],
  ['deep blocks', nested('$a[[', '', 5000), 'nests more than 200'],
  ['a $( that is read again and again', '$(a..[['.repeat(5000) + ']]!'.repeat(5000), 'too many of these'],
  [
    'blocks that multiply the states of the markup',
    `<a href="${'$if{a}[[a]],[[b]]'.repeat(40)}`,
    'too many states',
  ],
  ['loops that print nothing', nested('$ten[[', '', 12).replaceAll(' ]]', ']]'), 'more than 5000000 steps'],
  ['loops that print much', nested('$ten[[', '$s', 12), 'longer than 8000000 characters'],
  ['a helper with no end', '$forever[[]]', 'more than 5000000 steps'],
  ['a helper with no end and no block', '$forever', 'more than 5000000 steps'],
  ['a string that doubles', nested('$inject{ s = s .. s }[[', '', 60), 'more than 5000000 steps'],
  [
    'a table that doubles',
    nested('$inject{ self, self }[[', '<script>$self</script>', 60),
    'more than 5000000 steps',
  ],
  [
    'data spelled out many times',
    `<script>$({ ${'self, '.repeat(30_000)} })</script>`,
    'more than 5000000 steps',
  ],
  ['much work on a long string', nested('$ten[[', '$if{ #s == 0 }[[]]', 5), 'more than 5000000 steps'],
])('%s is refused', (_, source, reason) => {
  expect(() => fill(source, DATA)).toThrow(
    expect.objectContaining({ constructor: TemplateError, reason: expect.stringContaining(reason) }),
  )
})

test('deep loops in a script compile without following each anew', () => {
  expect(fill(`<script>${nested('$l[[ (', '$it', 150)}</script>`, { l: [] })).toBe('<script></script>')
})

test('each limit can be set, and holds for each rendering alone', () => {
  const template = compile('$l[[$it]]', { limits: { output: 3 } })
  expect([template({ l: [1, 2, 3] }), template({ l: [4, 5, 6] })]).toEqual(['123', '456'])
  expect(() => template({ l: [1, 2, 3, 4] })).toThrow('template:1:5: the output is longer than 3 characters')
  expect(() => template({ l: [1, 2, 3] }, { limits: { steps: 5 } })).toThrow('more than 5 steps')
  expect(() => fill('$l[[$it]]', {}, { limits: { size: 8 } })).toThrow('the limit is 8')
  expect(fill('x'.repeat(300_000), {}, { limits: { size: Infinity } })).toHaveLength(300_000)
  expect(() => fill('', {}, { limits: { steps: NaN } })).toThrow(RangeError)
})

test('a list of 100,000 rows is within the limits', () => {
  const rows = Array.from({ length: 100_000 }, () => ({ a: 'x', b: 1, c: true }))
  expect(fill('$rows[[$a$b$if{ c }[[!]],[[?]];]]', { rows })).toHaveLength(400_000)
})

test('a template reads its data, but has no way to change it or to go beyond it', () => {
  class Row {
    get models() {
      return { secret: 'leaked' }
    }
    shout() {
      return 'HI'
    }
  }
  const data = {
    row: new Row(),
    own: { models: 'mine' },
    map: new Map([['k', 'v']]),
    date: new Date(0),
    list: [1],
  }
  expect(fill("$row|shout $own|models $(map:get('k')) $(date:getTime())", data)).toBe('HI mine v 0')
  expect(
    fill("($row|models$(row['mod' .. 'els'])$map|clear$date|setTime$list|pop$row|constructor$process)", data),
  ).toBe('()')
  expect([data.map.size, data.date.getTime(), data.list]).toEqual([1, 0, [1]])
  expect(fill("$inject{ ['__proto__'] = { polluted = 1 } }[[$polluted]]")).toBe('')
})

test('the cache forgets the least recently used, by number and by size', () => {
  const cache = new Cache()
  const isKept = (key) => {
    let kept = true
    cache.get(key, () => (kept = false))
    return kept
  }
  for (let i = 0; i < 256; i++) isKept(`${i}`)
  expect(['0', 'new', '0', '1'].map(isKept)).toEqual([true, false, true, false])
  const [a, b] = ['a', 'b'].map((letter) => letter.repeat(300_000))
  expect([a, a, b, a].map(isKept)).toEqual([false, true, false, false])
})

test('what weighs more than the cache holds is not kept, and pushes nothing out', () => {
  const cache = new Cache()
  for (const key of ['a', 'b', 'c']) cache.get(key, () => 'old')
  cache.weigh('c', 600_000)
  expect(['c', 'a', 'b'].map((key) => cache.get(key, () => 'new'))).toEqual(['new', 'old', 'old'])
  cache.weigh('a', 300_000)
  cache.weigh('b', 300_000)
  expect(['b', 'a'].map((key) => cache.get(key, () => 'new'))).toEqual(['old', 'new'])
})

test('templates that are dense with code do not fill the memory of a Worker', () => {
  const script = `
    import { compile } from ${JSON.stringify(new URL('../../src/cosmo/index.ts', import.meta.url))}
    for (let i = 0; i < 100; i++) compile(i + '$a'.repeat(2400))
    gc()
    console.log(process.memoryUsage().heapUsed)`
  const used = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script])
  expect(Number(used)).toBeLessThan(48e6)
})

test.each([
  ['$o[[a$o[[b$o[[c]]d]]e$o[[f]]g]]', 'abcdefg'],
  ['$o[[a$o[=[b$o[[c]]]=]d]]', 'abcd'],
  ['$o[=[a$o[==[b]=c]==]]]]=]', 'ab]=c]]'],
  ['$o[[[[a]]$o[[[b]]c]]', '[[a]][bc'],
])('each block of %s ends at its own closer', (source, expected) => {
  expect(fill(source, { o: [{}] })).toBe(expected)
})
