import { Connection } from '../model/connection.ts'
import type { D1Connection } from '../model/drivers/d1.ts'
import { visitOf, type Web } from './web.ts'

export interface D1Binding extends D1Connection {
  withSession(start: string): D1Connection & { getBookmark(): string | null }
}

const COOKIE = 'rotas_bookmark'
/** Far longer than a replica lags. */
const COOKIE_SECONDS = 600
const BOOKMARK = /^[\da-f]{8}(?:-[\da-f]{8,64}){3}$/

/** A request that may write starts at the primary, so that what it writes is not based on a stale read. */
function startOf({ method, cookies }: Web<unknown>): string {
  if (method !== 'GET' && method !== 'HEAD') return 'first-primary'
  const bookmark = cookies[COOKIE]
  if (bookmark === undefined) return 'first-unconstrained'
  return BOOKMARK.test(bookmark) ? bookmark : 'first-primary'
}

function remember(web: Web<unknown>, bookmark: string): void {
  const { headers } = web
  const others = headers.getSetCookie().filter((cookie) => !cookie.startsWith(`${COOKIE}=`))
  headers.delete('set-cookie')
  for (const cookie of others) headers.append('set-cookie', cookie)
  web.setCookie(COOKIE, bookmark, { maxAge: COOKIE_SECONDS })
}

/** The requests that have left their session. */
const atPrimary = new WeakSet<object>()

/** From now on the request's models use the primary, whether or not they have been made yet. */
export function leaveSession(web: Web<unknown>): void {
  atPrimary.add(visitOf(web))
}

/** One request's session. Only a write sets the cookie, so a page that just reads can still be cached. */
export function replicaConnection(
  web: Web<unknown>,
  binding: D1Binding,
  logging: boolean | undefined,
): Connection {
  const session = binding.withSession(startOf(web))
  const options = {
    get conn(): D1Connection {
      return atPrimary.has(visitOf(web)) ? binding : session
    },
    logging,
  }
  return new Connection(options, () => {
    try {
      // A session that has been left did not see the write, so its bookmark is too old.
      remember(web, (atPrimary.has(visitOf(web)) ? null : session.getBookmark()) ?? 'primary')
    } catch {
      // The response has gone, as with a write in waitUntil. The write itself has succeeded.
    }
  })
}
