import { cloneRawRequest } from 'hono/request'
import { pathOf, targetOf } from '../router/uri.ts'
import { visitOf, type Web } from './web.ts'

/** Anything that answers as a Worker does, such as a Hono app or a `Rotas()` instance. */
interface Mountable {
  fetch(request: Request, env: never, ctx: never): Response | Promise<Response>
}

/**
 * The request, to be handed on. A middleware may have read its body, which Hono then still holds. One with no
 * body is cloned, by which the page cache knows that any header may have been read.
 */
export function unreadRequest(web: Web<unknown>): Request | Promise<Request> {
  const { request } = web
  if (request.bodyUsed) return cloneRawRequest(web.hono.req)
  return request.body ? request : request.clone()
}

/**
 * A handler that passes requests to another app: `export const ALL = mount(app)`. With a prefix, the app
 * sees paths without those leading segments, and its redirects get them back.
 */
export function mount(app: Mountable, prefix = ''): (web: Web<unknown>) => Promise<Response> {
  return async (web) => {
    const { uri, url, manifest, executionContext } = visitOf(web)
    const request = await unreadRequest(web)
    const base = manifest.prefix ?? ''
    // Segments are counted, not compared, as the client may have spelled them with escapes.
    const depth = `${web.prefix.slice(base.length)}/${prefix}`.split('/').filter(Boolean).length
    const taken = pathOf(uri)
      .split('/', depth + 1)
      .join('/')
    const origin = url.slice(0, -targetOf(url).length)
    const inner = origin + uri.slice(taken.length).replace(/^\/?/, '/')
    const response = await app.fetch(
      inner === url ? request : new Request(inner, request),
      web.env as never,
      executionContext as never,
    )
    if (base + taken === '') return response

    const location = response.headers.get('location') ?? ''
    const local = location.startsWith(`${origin}/`) ? location.slice(origin.length) : location
    if (!/^\/(?![/\\])/.test(local)) return response
    const moved = new Response(response.body, response)
    moved.headers.set('location', (base + taken).replace(/^\/+/, '/') + local)
    return moved
  }
}
