import type { Condition, Parsed } from './condition.ts'
import { ModelError } from './error.ts'
import type { TableMeta } from './schema.ts'

/** A column in a finder's name, and whether `Or` comes before it. */
interface FinderTerm {
  column: string
  isAlternative: boolean
}

const MOST_CHARACTERS = 500

/** A column's name as a finder spells it: `post_id` is `PostId`. */
function pascalCase(name: string): string {
  return name.replace(/(?:^|[_ -])[_ -]*([^_ -]|$)/g, (_, first: string) => first.toUpperCase())
}

/** Reads the `PostIdAndAuthor` of `findByPostIdAndAuthor`, or gives the part that is no column. */
export function finderTerms(meta: TableMeta, spelled: string): FinderTerm[] | string {
  if (spelled.length > MOST_CHARACTERS) return spelled.slice(0, 100)
  // Longest first, so that a column called terms_and_conditions is not cut in two.
  const columns = meta.columns
    .map(({ name }) => ({ name, word: pascalCase(name) }))
    .sort((a, b) => b.word.length - a.word.length)
  const terms: FinderTerm[] = []
  for (let rest = spelled, isAlternative = false; ;) {
    const column = columns.find(
      ({ word }) => rest.startsWith(word) && /^(?:$|(?:And|Or)[^a-z])/.test(rest.slice(word.length)),
    )
    if (!column) return rest
    terms.push({ column: column.name, isAlternative })
    rest = rest.slice(column.word.length)
    if (rest === '') return terms
    isAlternative = rest.startsWith('Or')
    rest = rest.slice(isAlternative ? 2 : 3)
  }
}

/** As in SQL, `And` binds more tightly than `Or`. */
export function parseFinder(meta: TableMeta, spelled: string): Parsed {
  const terms = finderTerms(meta, spelled)
  if (typeof terms === 'string') {
    const known = meta.columns.map(({ name }) => pascalCase(name)).join(', ')
    throw new ModelError(
      `${meta.name} has no column for ${JSON.stringify(terms)} in a finder's name; use ${known}`,
    )
  }
  const groups: Condition[][] = [[]]
  for (const [arg, { column, isAlternative }] of terms.entries()) {
    if (isAlternative) groups.push([])
    groups.at(-1)!.push({ type: 'compare', column, comparator: '=', operand: { arg } })
  }
  return {
    condition: { type: 'or', terms: groups.map((group) => ({ type: 'and', terms: group })) },
    arity: terms.length,
  }
}
