import { leaveSession } from '../replicas.ts'
import type { Web } from '../web.ts'

/** Has a request's models read from the primary, since a replica may lack the very write that caused a miss. */
export function readFromPrimary(web: Web<unknown>): void {
  // The session of a request that may write starts at the primary, and must see the write for its bookmark.
  if (web.method === 'GET' || web.method === 'HEAD') leaveSession(web)
}
