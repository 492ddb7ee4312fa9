import { cookieMembers } from '../members/cookies.ts'
import type { Web } from '../web.ts'
import { type Caller, placeOf } from './caller.ts'
import { WRITER_COOKIE } from './inputs.ts'
import { BOUND_MS, databaseOf, ledgerOf } from './ledger.ts'
import { nameIn, wholeOf } from './names.ts'
import { MOST_NAMES } from './tables.ts'

function markWriter(web: Web<unknown>): void {
  try {
    if (!web.headers.getSetCookie().some((cookie) => cookie.startsWith(`${WRITER_COOKIE}=`)))
      cookieMembers.setCookie.call(web, WRITER_COOKIE, '1', { maxAge: (2 * BOUND_MS) / 1000 })
  } catch {
    // The response has gone, as in waitUntil.
  }
}

/** Writes an invalidation, and gives its version. */
export async function record(
  caller: Caller,
  web: Web<unknown> | undefined,
  names: string[],
): Promise<number> {
  if (!databaseOf(caller.env)) {
    throw new Error(
      'An invalidation reaches other isolates through the database, and there is none; add [[d1_databases]] with binding = "DB" to wrangler.toml, or rely on ttl alone',
    )
  }
  const written = ledgerOf(caller.env).invalidate(names)
  if (web) {
    markWriter(web)
    // It must finish even if the client hangs up.
    web.waitUntil(written.catch(() => {}))
  }
  return written
}

export async function invalidate(caller: Caller, ...names: (string | readonly string[])[]): Promise<void> {
  const { web, site } = placeOf(caller)
  if (names.length === 0) throw new TypeError('cache.invalidate needs a path or a tag; cache.nuke clears all')
  const all = [...new Set(names.flat().map((name) => nameIn(site, name)))]
  if (all.length > 0) await record(caller, web, all.length < MOST_NAMES ? all : [wholeOf(site)])
}

export async function nuke(caller: Caller): Promise<void> {
  const { web, site } = placeOf(caller)
  await record(caller, web, [wholeOf(site)])
}
