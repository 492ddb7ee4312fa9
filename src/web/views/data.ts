// How a view reaches the database, and what outlives a request.
import type { Scope } from '../../cosmo/scope.ts'
import { fields, property } from '../../cosmo/values.ts'
import type { D1Connection } from '../../model/drivers/d1.ts'
import { type Mapper, mapper as createMapper } from '../../model/mapper.ts'
import type { Web } from '../web.ts'
import { argumentsOf } from './arguments.ts'
import { share } from './variables.ts'

/** Orbit's `app`: one object for all the pages and requests that an isolate serves. */
export const app: Record<string, unknown> = {}

export function mapper(web: Web): Mapper {
  return createMapper({ conn: (web.env as { DB: D1Connection }).DB })
}

/** The app's model of a name or, given methods, a new one. */
export function model(web: Web): (...given: unknown[]) => object {
  return (...given) => {
    const [name, methods] = argumentsOf(given)
    if (typeof name !== 'string') throw new TypeError("model takes a table's name, as in model('post')")
    const known = methods ? undefined : (property(web.models, name) as object | undefined)
    return known ?? mapper(web).new(name, methods as Record<never, never>)
  }
}

/** `$model{ 'post' }` alone has nothing to print, so it gives the page a variable called `post`. */
export function nameModel(web: Web, scope: Scope, args: object): void {
  share(scope, { [String(property(args, 1))]: model(web)(args, false) })
}

/** A model's finders are hidden from a template's names, but a view file may call one outright. */
export function finder(model: unknown, name: string, what: string): unknown {
  const found = property(fields(model, name, what), name)
  return typeof found === 'function' ? found.bind(model) : found
}
