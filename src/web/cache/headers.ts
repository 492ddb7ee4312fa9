// Which of a response's headers are the page's own, and what they say about keeping it.
import type { StoredPage } from './entry.ts'
import { HEADER_NAME, isPersonalHeader } from './inputs.ts'

/** No invalidation reaches a cache in front. So a CDN keeps nothing, and a browser asks each time. */
export const REVALIDATE = 'private, no-cache'
export const PRIVATE = /\b(?:private|no-store)\b/i
const FOR_OTHER_CACHES = /^(?:(?:.+-)?cdn-cache-control|surrogate-control|expires)$/
const ABOUT_DELIVERY = /^(?:age|cache-status|connection|content-length|date|keep-alive|transfer-encoding)$/

export function dropOtherCaches(headers: Headers): void {
  for (const name of Array.from(headers.keys())) if (FOR_OTHER_CACHES.test(name)) headers.delete(name)
}

/** The request headers that any of these name in `Vary`. */
export function varyOf(all: Headers[]): string[] {
  const names = all.flatMap((headers) => (headers.get('vary') ?? '').toLowerCase().split(/[\s,]+/))
  return [...new Set(names)].filter(Boolean)
}

/** Why a response with these headers is for one visitor only, if it is. */
export function privacyOf(all: Headers[]): string | undefined {
  if (all.some((headers) => headers.has('set-cookie'))) return 'sets a cookie'
  if (all.some((headers) => PRIVATE.test(headers.get('cache-control') ?? ''))) return 'private'
  const personal = varyOf(all).find((name) => isPersonalHeader(name) || !HEADER_NAME.test(name))
  return personal && `varies by ${personal}`
}

/**
 * What the handler added, on its response or through `web.headers`. What middleware set before it is left
 * out, even where the response has a copy, as one from `c.json()` does.
 */
export function ownHeaders(
  before: Headers,
  after: Headers,
  response: Headers,
): Pick<StoredPage, 'headers' | 'edits'> {
  const headers: [string, string][] = []
  const edits: StoredPage['edits'] = []
  for (const name of new Set([...before.keys(), ...after.keys(), ...response.keys()])) {
    if (FOR_OTHER_CACHES.test(name) || ABOUT_DELIVERY.test(name)) continue
    const earlier = name === 'content-type' ? null : before.get(name)
    const value = response.get(name) ?? after.get(name)
    if (value === earlier) continue
    if (value === null) edits.push([name])
    else if (earlier !== null && value.startsWith(`${earlier}, `))
      edits.push([name, value.slice(earlier.length + 2)])
    else headers.push([name, value])
  }
  return { headers: Object.fromEntries(headers), edits }
}
