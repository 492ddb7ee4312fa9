import { find, type Hit } from './table/find.ts'
import type { Table } from './table/table.ts'
import { pathOf } from './uri.ts'

/** The longest URL that is matched, in characters: the limit of Cloudflare Workers. */
export const MAX_URL = 16_384

/** The answer for a request that no route takes, at an address that the table knows. */
export interface Referral {
  status: 204 | 308 | 405
  headers: Record<string, string>
  /** A route at that address. */
  near: Hit
}

function survey(table: Table, uri: string): { allow: string; near: Hit } | undefined {
  const allowed = new Set(['OPTIONS'])
  let near: Hit | undefined
  // The empty name stands for the methods that no route names.
  for (const method of [...table.methods, '']) {
    const hit = find(table, method, uri)
    if (!hit) continue
    if (!near || hit.rank < near.rank) near = hit
    if (method) allowed.add(method)
    if (method === 'GET') allowed.add('HEAD')
  }
  return near && { allow: [...allowed].sort().join(', '), near }
}

/** Answers OPTIONS, a wrong method, or a trailing slash too many or too few. `undefined` means 404. */
export function refer(table: Table, method: string, uri: string): Referral | undefined {
  const here = survey(table, uri)
  if (here)
    return { status: method === 'OPTIONS' ? 204 : 405, headers: { allow: here.allow }, near: here.near }

  const path = pathOf(uri)
  const other = path.endsWith('/') ? path.slice(0, -1) : `${path}/`
  // A browser reads a Location of //x or /\x as another host.
  if (!/^\/(?![/\\])/.test(other)) return undefined
  const location = other + uri.slice(path.length)
  const there = survey(table, location)
  return there && { status: 308, headers: { location }, near: there.near }
}
