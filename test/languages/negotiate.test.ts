import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { languagesByCountry } from '../../src/build/languages/countries.ts'
import { negotiate } from '../../src/web/languages/negotiate.ts'

const TAGS = ['en', 'fr', 'fr-CA', 'pt-BR', 'zh-Hans', 'zh-Hant', 'nb']

test.each([
  ['fr', 'fr'],
  ['FR-ca', 'fr-CA'],
  ['fr-BE', 'fr'],
  ['fr_CA', 'fr-CA'],
  ['pt', 'pt-BR'],
  ['pt-PT, en;q=0.5', 'pt-BR'],
  ['zh-TW', 'zh-Hant'],
  ['zh', 'zh-Hans'],
  ['no', 'nb'],
  ['de, fr;q=0.8, en;q=0.9', 'en'],
  ['fr;q=0.5, nb;q=0.5', 'fr'],
  ['en ; Q = 0.1 , fr', 'fr'],
  ['en;q=0, *', 'fr'],
  ['fr-CA;q=0, fr-BE', 'fr'],
  ['fr;q=0, fr-CA', 'fr-CA'],
  ['fr;q=abc, nb;q=0.1', 'nb'],
  ['fr;q=7, fr;q=-1', 'en'],
  ['constructor, __proto__, ;;, ,, fr-x-1, nb;q=0.2', 'fr'],
  ['fry', 'en'],
  ['*', 'en'],
  ['', 'en'],
])('Accept-Language: %s gives %s', (header, tag) => {
  expect(negotiate(TAGS, header, () => undefined)).toBe(tag)
})

test('only the start of a long header is read, and never half of a range', () => {
  expect(negotiate(TAGS, `fr,${'de,'.repeat(6000)}`, () => undefined)).toBe('fr')
  expect(negotiate(TAGS, `${'de,'.repeat(6000)}fr`, () => undefined)).toBe('en')
  expect(negotiate(TAGS, `${'de,'.repeat(170)}fr;q=0`, () => undefined)).toBe('en')
  expect(negotiate(TAGS, `fr${'-a'.repeat(8000)}`, () => undefined)).toBe('en')
})

test('the country counts only where the header says nothing of use', () => {
  expect(['en', 'de', '', 'fr;q=0'].map((header) => negotiate(TAGS, header, () => 'fr'))).toEqual([
    'en',
    'fr',
    'fr',
    'en',
  ])
})

test("any header gives one of the site's languages", async () => {
  const piece = fc.oneof(
    fc.constantFrom(...TAGS, 'zh', '-', '_', ',', ';q=', '0', '0.5', '*', ' '),
    fc.string(),
  )
  await fc.assert(
    fc.property(fc.array(piece), (pieces) => TAGS.includes(negotiate(TAGS, pieces.join(''), () => 'xx'))),
    { seed: 8, numRuns: 500 },
  )
})

test('each country gets the language that is read there', () => {
  expect(languagesByCountry(TAGS)).toMatchObject({ FR: 'fr', BE: 'fr', PT: 'pt-BR', TW: 'zh-Hant', NO: 'nb' })
  const { US, CA, DE, XX, ZZ } = languagesByCountry(['fr', 'en'])
  expect([US, CA, DE, XX, ZZ]).toEqual(['en', 'en', undefined, undefined, undefined])
})
