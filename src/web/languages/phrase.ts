// Makes a term text: chooses its form, and fills its placeholders.
import { formatter, keep, remembering } from './intl.ts'
import { BRACES, type Term } from './vocabulary.ts'

export type Values = Readonly<Record<string, unknown>>

function formOf(term: Term, language: string, count: unknown): string {
  if (typeof term === 'string') return term
  if (count === undefined) return term.one ?? term.other
  const number = Number(count)
  const type = term.isOrdinal ? 'ordinal' : 'cardinal'
  const select = keep(`${type} ${language}`, () => {
    const rules = new Intl.PluralRules(language, { type })
    return remembering((each) => rules.select(each))
  })
  return term[`=${number}`] ?? term[select(number) as Intl.LDMLPluralRule] ?? term.other
}

/** Punctuation may come first, as in Spanish. A placeholder's value is left as it is. */
function capitalised(text: string, language: string): string {
  return text.replace(/^[^\p{L}\p{N}{]*\p{L}/u, (start) => start.toLocaleUpperCase(language))
}

/** `language` is the term's own. A placeholder with no value stays as it is written, so that it is noticed. */
export function phrase(term: Term, language: string, values: Values | undefined, isCapital = false): string {
  const form = formOf(term, language, values?.count)
  const text = isCapital ? capitalised(form, language) : form
  if (!text.includes('{') && !text.includes('}')) return text
  return text.replace(BRACES, (written, name?: string) => {
    if (!name) return written[0]
    // A row's columns may be getters of its class, so only what every object inherits is ruled out.
    if (!values || !(name in Object.prototype ? Object.hasOwn(values, name) : name in values)) return written
    const value = values[name] ?? ''
    // Any other number may be a year or an id, which must not be grouped.
    const isCount = name === 'count' && (typeof value === 'number' || typeof value === 'bigint')
    return isCount ? formatter(Intl.NumberFormat, language).format(value) : String(value)
  })
}
