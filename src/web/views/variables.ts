// How the TypeScript in a view reaches the template's names, and adds to them.
import { enter, lookup, type Scope } from '../../cosmo/scope.ts'
import { field, isTable, kindOf, property, seen } from '../../cosmo/values.ts'

/** Marks the scope that holds what a page's `$ts` blocks declare. Layouts and includes see it too. */
class PageVariables {
  /** It stands in front of the view's data, which is still what `self` means. */
  readonly self: unknown

  constructor(self: unknown) {
    this.self = self
  }
}

/** As `field`, except that a class, or a function with properties, is left whole: binding would lose them. */
function read(object: object, key: unknown): unknown {
  const value = property(object, key)
  const visible = seen(object, value)
  if (typeof visible !== 'function') return visible
  const isClass = Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false
  return isClass || Object.keys(value as object).length > 0 ? value : visible
}

/** The value of a free name in embedded code: the view's, or else a global. */
export function variable(scope: Scope, name: string): unknown {
  const value = lookup(scope, name, read)
  if (value !== undefined) return value
  // Data that is null is still the view's: a column called origin must not become the global.
  for (let at: Scope | undefined = scope; at; at = at.parent)
    if (Object.hasOwn(at.names, name)) return undefined
  return Reflect.get(globalThis, name)
}

/** Makes getters for a block's variables visible to the rest of the page. */
export function share(scope: Scope, getters: object): void {
  while (!(scope.names instanceof PageVariables)) scope = scope.parent!
  Object.defineProperties(scope.names, Object.getOwnPropertyDescriptors(getters))
}

/** A scope whose variables stay its own, and are not the page's. */
export function ownVariables(parent?: Scope): Scope {
  return enter(parent, new PageVariables(parent && lookup(parent, 'self')))
}

/** The scope of an included view: the includer's, with the record or the named arguments that it passes. */
export function includeScope(parent: Scope, record?: unknown, named?: object): Scope {
  if (record !== undefined && !isTable(record))
    throw new TypeError(`a view is passed a record, not ${kindOf(record)}`)
  const scope = record ? enter(parent, record) : parent
  return named ? enter(scope, named) : scope
}

/** The scope of a partial that is called by name: its arguments, with the first as `it`. */
export function partialScope(parent: Scope, args: object): Scope {
  return enter(enter(parent, { it: field(args, 1) }), args)
}
