// How the TypeScript in a view reaches the template's names, and adds to them.
import { enter, lookup, type Scope } from '../../cosmo/scope.ts'
import { field, isTable, kindOf } from '../../cosmo/values.ts'

/** Marks the scope that holds what a page's `$ts` blocks declare. Layouts and includes see it too. */
export class PageVariables {}

/** The value of a free name in embedded code: the view's, or else a global. */
export function variable(scope: Scope, name: string): unknown {
  return lookup(scope, name) ?? Reflect.get(globalThis, name)
}

/** Makes getters for a block's variables visible to the rest of the page. */
export function share(scope: Scope, getters: object): void {
  while (!(scope.names instanceof PageVariables)) scope = scope.parent!
  Object.defineProperties(scope.names, Object.getOwnPropertyDescriptors(getters))
}

/** A scope whose variables stay its own, and are not the page's. */
export function ownVariables(parent?: Scope): Scope {
  return enter(parent, new PageVariables())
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
