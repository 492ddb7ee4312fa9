// How the TypeScript in a view reaches the template's names, and adds to them.
import { lookup, type Scope } from '../../cosmo/scope.ts'
import { isTable, kindOf } from '../../cosmo/values.ts'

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

/** The scope of an included view: the includer's, with the record or the named arguments that it passes. */
export function includeScope(parent: Scope, record: unknown, named: object): Scope {
  if (record !== undefined && !isTable(record))
    throw new TypeError(`$include takes a record, not ${kindOf(record)}`)
  return { names: named, parent: record ? { names: record, parent } : parent }
}
