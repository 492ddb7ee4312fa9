// What compiled views call. Cosmo would take `l` for a method, and hide its `constructor`, so they go round it.
import { lookup, type Scope } from '../../cosmo/scope.ts'
import { index, property, seen } from '../../cosmo/values.ts'
import type { View } from '../manifest.ts'
import { visitOf } from '../web.ts'
import { choiceOf } from './choice.ts'
import { IS_TERMS } from './terms.ts'
import type { Translate } from './types.ts'

function isTerms(value: unknown): value is Translate {
  return typeof value === 'function' && Reflect.get(value, IS_TERMS) === true
}

function read(object: object, key: unknown): unknown {
  const value = property(object, key)
  return isTerms(value) ? value : seen(object, value)
}

/** What the view's own data calls `l` or `L`, if anything. */
export function ownTerms(scope: Scope, name: string): unknown {
  return lookup(scope, name, read)
}

/** `l[name]`, where `l` may be the view's own data. */
export function term(l: unknown, name: unknown, what: string): unknown {
  return isTerms(l) ? l(String(name ?? '')) : index(l, name, what)
}

/** A view that has versions in other languages. */
export function byLanguage(
  usual: View['default'],
  versions: Record<string, View['default']>,
): View['default'] {
  return (scope, rendering) => (versions[choiceOf(visitOf(rendering.web)).use()] ?? usual)(scope, rendering)
}
