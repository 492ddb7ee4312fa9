import type { Condition, Parsed } from './condition.ts'
import { ModelError } from './error.ts'
import type { TableMeta } from './schema.ts'

/** A column's name as a finder spells it: `post_id` is `PostId`. */
function pascalCase(name: string): string {
  return name.replace(/(?:^|_)+([^_]|$)/g, (_, first: string) => first.toUpperCase())
}

/** Reads the `PostIdAndAuthor` of `findByPostIdAndAuthor`. As in SQL, `And` binds more tightly than `Or`. */
export function parseFinder(meta: TableMeta, spelled: string): Parsed {
  // Longest first, so that a column called terms_and_conditions is not cut in two.
  const columns = meta.columns
    .map(({ name }) => ({ name, word: pascalCase(name) }))
    .sort((a, b) => b.word.length - a.word.length)
  const groups: Condition[][] = [[]]
  for (let rest = spelled, arity = 0; ;) {
    const column = columns.find(
      ({ word }) => rest.startsWith(word) && /^(?:$|And.|Or.)/.test(rest.slice(word.length)),
    )
    if (!column) {
      const known = meta.columns.map(({ name }) => pascalCase(name)).join(', ')
      throw new ModelError(
        `${meta.name} has no column for ${JSON.stringify(rest)} in a finder's name; use ${known}`,
      )
    }
    groups.at(-1)!.push({ type: 'compare', column: column.name, comparator: '=', operand: { arg: arity++ } })
    rest = rest.slice(column.word.length)
    if (rest === '')
      return { condition: { type: 'or', terms: groups.map((terms) => ({ type: 'and', terms })) }, arity }
    if (rest.startsWith('Or')) groups.push([])
    rest = rest.replace(/^(?:And|Or)/, '')
  }
}
