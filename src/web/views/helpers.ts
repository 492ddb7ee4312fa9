import { Cue } from '../../cosmo/apply.ts'
import { builtins, needBlock } from '../../cosmo/builtins.ts'
import { field, itemsOf, truthy } from '../../cosmo/values.ts'
import { raw } from '../../html/html.ts'
import type { Values } from '../../router/template/expand.ts'
import { link } from '../link.ts'

/** A helper is called as `$name{ first, key = value }` or, in an expression, as `name(first, { key = value })`. */
function argumentsOf(first: unknown, second: unknown): [string, Values] {
  if (typeof first !== 'object' || first === null) return [String(first ?? ''), (second || {}) as Values]
  const named = Object.entries(first).filter(([key]) => !/^\d+$/.test(key))
  return [String(field(first, 1) ?? ''), { ...(field(first, 2) as Values), ...Object.fromEntries(named) }]
}

/** The names that every view file has, besides `web`. */
export const pageHelpers = {
  ...builtins,

  /** As in Orbit Pages: the tested value becomes `it`, and a function is first called with the other arguments. */
  *if(args: object = [], hasBlock?: boolean): Generator {
    needBlock('if', hasBlock)
    const [first, ...rest] = itemsOf(args)
    const it: unknown = typeof first === 'function' ? first(...rest) : first
    yield new Cue(truthy(it) ? 1 : 2, { it })
  },

  link: (first: unknown, second: unknown): string => link(...argumentsOf(first, second)),

  raw: (text: unknown) => raw(String((Array.isArray(text) ? text[0] : text) ?? '')),
}
