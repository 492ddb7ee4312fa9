// Which forms a language's plurals and ordinals have.
import type { Forms } from '../../web/languages/vocabulary.ts'

type Category = Intl.LDMLPluralRule

const ORDER: Category[] = ['zero', 'one', 'two', 'few', 'many', 'other']

interface Categories {
  all: Category[]
  /** Those of the whole numbers to 1,000. The others are for fractions or millions, and may be left out. */
  needed: Category[]
}

const known = new Map<string, Categories>()

export function categoriesOf(language: string, type: Intl.PluralRuleType): Categories {
  const key = `${language} ${type}`
  if (!known.has(key)) {
    const rules = new Intl.PluralRules(language, { type })
    const met = new Set(Array.from({ length: 1001 }, (_, count) => rules.select(count)))
    const all = ORDER.filter((category) => rules.resolvedOptions().pluralCategories.includes(category))
    known.set(key, { all, needed: all.filter((category) => met.has(category)) })
  }
  return known.get(key)!
}

/** Intl tells which form an ordinal takes, but not how it is written. `#` is the number. */
const ORDINALS: [languages: string, other: string, special?: Partial<Record<Category, string>>][] = [
  ['en', '#th', { one: '#st', two: '#nd', few: '#rd' }],
  ['fr', '#e', { one: '#er' }],
  ['nl', '#e'],
  ['sv', '#:e', { one: '#:a' }],
  ['es gl', '#.º'],
  ['it pt', '#º'],
  ['bs cs da de et eu fi fo hr hu is lv nb nn no pl sk sl sr tr', '#.'],
  ['ru uk', '#-й'],
  ['el', '#ος'],
  ['id ms', 'ke-#'],
  ['ja zh', '第#'],
  ['ko', '#번째'],
  ['vi', 'thứ #'],
]

/** How a language usually writes an ordinal. Where that is not known, it is the number alone. */
export function ordinalOf(tag: string): Forms {
  const [, other = '#', special] =
    ORDINALS.find(([languages]) => languages.split(' ').includes(tag.split('-')[0])) ?? []
  const forms = Object.entries({ ...special, other }).map(([name, text]) => [
    name,
    text.replace('#', '{count}'),
  ])
  return { ...Object.fromEntries(forms), isOrdinal: true } as Forms
}
