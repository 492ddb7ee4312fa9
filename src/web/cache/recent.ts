import type { Web } from '../web.ts'
import { WRITER_COOKIE } from './inputs.ts'
import type { Ledger } from './ledger.ts'

/**
 * Whether the ledger can be used as it is. It cannot for a client that has just written, perhaps to another
 * isolate, or for one that asks for a check.
 */
export function isCurrent(web: Web<unknown>, ledger: Ledger, now: number): boolean {
  if (!ledger.isRecent(now)) return false
  const { headers } = web.request
  // Past any watch on the request, since these have no bearing on what a page holds.
  const { get } = Object.getPrototypeOf(headers) as Headers
  if (get.call(headers, 'cookie')?.includes(WRITER_COOKIE)) return false
  if (get.call(headers, 'cache-control')?.includes('no-cache')) return false
  if (ledger.isDue(now)) web.waitUntil(ledger.renew())
  return true
}
