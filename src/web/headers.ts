import type { Context } from 'hono'

/** The last response that Rotas made, which is one request's alone. A WeakSet of them all slows the collector. */
let own: Response | undefined

export function owned(response: Response): Response {
  return (own = response)
}

/**
 * A response whose headers may be changed. An app's own may be frozen or shared between requests, and is copied;
 * that turns its body into a stream, which is slow to send.
 */
export function editable(response: Response): Response {
  return response === own ? response : owned(new Response(response.body, response))
}

/** Whether a header describes one response, and would be wrong on another that replaces it. */
function isAboutContent([name, value]: [string, string]): boolean {
  if (name === 'cache-control') return !/private|no-store/i.test(value)
  return /^(?:content-(?!security)|etag|expires|last-modified|location)/.test(name)
}

/**
 * Makes a response the context's own, adding the headers and cookies that were set before it existed.
 * Hono's setter would do the reverse: let the earlier headers win, and drop the response's own cookies.
 */
export function adopt(c: Context, response: Response): Response {
  const earlier = c.res
  if (earlier === response) return response
  const merged = editable(response)
  const cookies = response.headers.getSetCookie()
  for (const [name, value] of earlier.headers) {
    if (c.finalized && isAboutContent([name, value])) continue
    if (name !== 'set-cookie' ? !merged.headers.has(name) : !cookies.includes(value))
      merged.headers.append(name, value)
  }
  c.res = undefined
  c.res = merged
  return merged
}

/** Forgets what was said of a response that will not be sent. Cookies and policy headers stay. */
export function forgetContent(c: Context): void {
  const kept = [...c.res.headers].filter((header) => !isAboutContent(header))
  const { finalized } = c
  c.res = undefined
  c.res = new Response(null, { status: 500, headers: kept })
  c.finalized = finalized
}

/** A response that says nothing of caching may be kept for hours by a shared cache, and shown to others. */
export function keptPrivate(response: Response): Response {
  if (response.status === 101 || response.headers.has('cache-control')) return response
  try {
    response.headers.set('cache-control', 'private')
    return response
  } catch {
    // The headers of a fetched response cannot be changed.
    return keptPrivate(new Response(response.body, response))
  }
}

/** By content type. The runtime copies another response's headers much faster than it reads and checks a record. */
const templates = new Map<string, Response>()
const MOST_TYPES = 16

/** A response that says `private` from the start, which is quicker than adding that to one. */
export function privateResponse(body: BodyInit, type: string, status: number): Response {
  let template = templates.get(type)
  if (!template) {
    template = new Response(null, { headers: { 'content-type': type, 'cache-control': 'private' } })
    if (templates.size < MOST_TYPES) templates.set(type, template)
  }
  return new Response(body, status === 200 ? template : { status, headers: template.headers })
}
