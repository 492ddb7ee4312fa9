import { combine, type Form, type Piece } from '../table/form.ts'
import { canonicalPath } from '../uri.ts'
import { sectionsOf } from './compile.ts'
import type { Part } from './parse.ts'

/** The names of a template's variables, in order. */
export function namesOf(parts: Part[]): string[] {
  return parts.flatMap((part) => (typeof part === 'string' ? [] : part.variables.map(({ name }) => name)))
}

/** Every form of a template's path, or `undefined` where the trie cannot match it alone. */
export function templateForms(parts: Part[], ints: readonly string[] = []): Form[] | undefined {
  const { path, fragment } = sectionsOf(parts)
  const names = namesOf(parts)
  if (fragment.length > 0 || new Set(names).size < names.length) return undefined

  const choices: Piece[][][] = []
  for (const part of path) {
    if (typeof part === 'string') {
      choices.push([[canonicalPath(part)]])
      continue
    }
    for (const { name, explode, prefix } of part.variables) {
      if (explode || prefix) return undefined
      const kind = ints.includes(name) ? 'int' : 'text'
      if (part.operator === '/') choices.push([['/', { kind, name }], []])
      else if (part.variables.length > 1) return undefined
      else if (part.operator === '') choices.push([[{ kind, name }]])
      else if (part.operator === '+') choices.push([[{ kind: 'rest', name }]])
      else return undefined
    }
  }
  const forms = combine(choices)
  return forms?.some((form) => form.length === 0) ? [...forms, ['/']] : forms
}
