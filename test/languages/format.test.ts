import { expect, test } from 'vitest'
import { ordinalOf } from '../../src/build/languages/plurals.ts'
import { formatIn } from '../../src/web/languages/format.ts'
import { formatter } from '../../src/web/languages/intl.ts'
import { phrase } from '../../src/web/languages/phrase.ts'

const format = (language) => formatIn(() => language, String)

test.each([
  ['Hi {name}', { name: '$& {name}' }, 'Hi $& {name}'],
  ['{{name}} {name}', { name: 'a' }, '{name} a'],
  ['{a}{b}{constructor}', { a: null }, '{b}{constructor}'],
  ['{count} in {year}', { count: 1234, year: 2026 }, '1,234 in 2026'],
])('%s with %j is %s', (text, values, filled) => {
  expect(phrase(text, 'en', values)).toBe(filled)
})

test('a plural takes an exact form first, then that of its category', () => {
  const term = { '=0': 'none', one: 'one', few: 'few', many: 'many', other: 'other' }
  const forms = [0, 1, 21, 3, 11, 1.5, '2', 5n, NaN].map((count) => phrase(term, 'ru', { count }))
  expect(forms).toEqual(['none', 'one', 'one', 'few', 'many', 'other', 'few', 'many', 'other'])
})

test.each([
  ['fr', 'été', 'Été'],
  ['es', '¿qué?', '¿Qué?'],
  ['tr', 'iyi', 'İyi'],
  ['en', '3 items', '3 items'],
  ['en', '{name} wrote', 'bob wrote'],
])('in %s the capital of %s is %s', (language, text, capital) => {
  expect(phrase(text, language, { name: 'bob' }, true)).toBe(capital)
})

test.each([
  ['en-GB', '1st 2nd 3rd 11th 22nd'],
  ['fr', '1er 2e 3e 11e 22e'],
  ['de', '1. 2. 3. 11. 22.'],
  ['sw', '1 2 3 11 22'],
])('the ordinals of %s are %s', (language, written) => {
  expect([1, 2, 3, 11, 22].map((count) => phrase(ordinalOf(language), language, { count })).join(' ')).toBe(
    written,
  )
})

test('dates are in UTC unless a zone is named, and take a style or parts', () => {
  const { date, time } = format('fr')
  const late = new Date('2026-03-14T23:30:00Z')
  expect([date(late), date(late, 'short'), date(late, { timeZone: 'Asia/Tokyo' })]).toEqual([
    '14 mars 2026',
    '14/03/2026',
    '15 mars 2026',
  ])
  expect(date(+late, { month: 'long', year: 'numeric' })).toBe('mars 2026')
  expect([time('2026-03-14 23:30:00'), date(null)]).toEqual(['23:30', ''])
  expect(() => date('soon')).toThrow('"soon" is not a date')
})

test('an amount needs its currency', () => {
  expect(format('en').currency(9.5, 'EUR')).toBe('€9.50')
  expect(() => format('en').currency(9.5)).toThrow('currency takes an amount and a code')
})

test('a formatter is used again, until a hundred others have pushed it out', () => {
  const get = (minimumIntegerDigits, maximumFractionDigits) =>
    formatter(Intl.NumberFormat, 'de', { minimumIntegerDigits, maximumFractionDigits })
  const first = get(1, 0)
  expect(get(1, 0)).toBe(first)
  for (let digits = 0; digits < 100; digits++) get(2, digits)
  expect(get(1, 0)).not.toBe(first)
})
