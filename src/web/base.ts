import { refer } from '../router/outcome.ts'
import { find } from '../router/table/find.ts'
import { canonicalPath, pathOf } from '../router/uri.ts'
import type { Front } from './manifest.ts'

/** Takes the app's prefix off a request's address. Nothing answers outside it, or each page would have two. */
export const stripPrefix: Front = (visit) => {
  const { uri, manifest } = visit
  const prefix = manifest.prefix!
  // Segments are counted, as the client may have spelled them with escapes.
  const taken = pathOf(uri).split('/', prefix.split('/').length).join('/')
  if (canonicalPath(taken) !== canonicalPath(prefix)) return visit.refuse(404, 'Not Found')
  visit.uri = uri.slice(taken.length).replace(/^\/?/, '/')
  return undefined
}

/** Takes the app's suffix off, unless the address fits a route better with it. */
export const stripSuffix: Front = (visit) => {
  const { uri, method, manifest } = visit
  const { table, suffix } = manifest
  const path = pathOf(uri)
  if (!path.endsWith(suffix!) || path.endsWith(`/${suffix}`)) return undefined
  const bare = path.slice(0, -suffix!.length) + uri.slice(path.length)
  const referral = refer(table, method, bare)
  const hit = find(table, method, bare) ?? (referral?.status === 308 ? undefined : referral?.near)
  if (hit && hit.rank <= (find(table, method, uri)?.rank ?? Infinity)) visit.uri = bare
  return undefined
}
