import { visitOf, Web } from '../web.ts'
import { EVERY_SITE } from './names.ts'

/** `web` or, where there is no request, an object with the Worker's `env`. */
export type Caller = Web<unknown> | { env: object; site?: string }

/** The caller's request, if it has one, and its site. With neither, it speaks for every site. */
export function placeOf(caller: Caller): { web: Web<unknown> | undefined; site: string } {
  if (caller instanceof Web) return { web: caller, site: visitOf(caller).site }
  if (typeof caller?.env !== 'object' || caller.env === null)
    throw new TypeError("The cache's methods take web first or, outside a request, { env }")
  return { web: undefined, site: caller.site ?? EVERY_SITE }
}
