import type { Key } from './tree.ts'
import { field } from './values.ts'

/** Names in reach: these, and failing that the parent's. */
export interface Scope {
  names: object
  parent: Scope | undefined
}

export function enter(parent: Scope | undefined, names: object): Scope {
  return { names, parent }
}

/** The nearest value of a name that is not nil. `self` is the innermost scope alone. */
export function lookup(scope: Scope | undefined, name: Key, read = field): unknown {
  if (name === 'self') return read(scope!.names, name) ?? scope!.names
  for (let at = scope; at; at = at.parent) {
    const value = read(at.names, name)
    if (value !== undefined) return value
  }
  return undefined
}
