import type { Web } from 'rotas'
import { visitOf } from 'rotas/internal/people'

/** Browsers keep no cookie for longer. */
const MAX_DAYS = 400

/** The seconds that a sign-in lasts. */
export function lifetimeOf({ settings: { days } }: Web): number {
  if (typeof days === 'number' && days > 0 && days <= MAX_DAYS) return Math.ceil(days * 86_400)
  throw new RangeError(
    `The setting days of people must be a number above 0 and at most ${MAX_DAYS}; mend rotas.config.ts`,
  )
}

/** A path of the site, not of this application. */
export function sitePath(web: Web, path: string): string {
  return visitOf(web).web.prefix + path
}

/** Where to go after signing in, with no `next`. */
export function homeOf(web: Web): string {
  const { home } = web.settings
  if (typeof home === 'string' && home.startsWith('/'))
    return web.safeTarget(sitePath(web, home), sitePath(web, '/'))
  throw new TypeError("The setting home of people must be a path, such as '/'; mend rotas.config.ts")
}
