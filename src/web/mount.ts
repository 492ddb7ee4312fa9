import { cloneRawRequest } from 'hono/request'
import { pathOf, targetOf } from '../router/uri.ts'
import { visitOf, type Web } from './web.ts'

/** Anything that answers as a Worker does, such as a Hono app or a `Rotas()` instance. */
interface Mountable {
  fetch(request: Request, env: never, ctx: never): Response | Promise<Response>
}

/** The request, to be handed on. A middleware may have read its body, which Hono then still holds. */
export function unreadRequest(web: Web<unknown>): Request | Promise<Request> {
  return web.request.bodyUsed ? cloneRawRequest(web.hono.req) : web.request
}

/**
 * A handler that passes requests to another app: `export const ALL = mount(app)`. With a prefix, the app
 * sees paths without those leading segments, and its redirects get them back.
 */
export function mount(app: Mountable, prefix = ''): (web: Web<unknown>) => Promise<Response> {
  return async (web) => {
    const depth = `${web.prefix}/${prefix}`.split('/').filter(Boolean).length
    const request = await unreadRequest(web)
    const send = (sent: Request): Response | Promise<Response> =>
      app.fetch(sent, web.env as never, visitOf(web).executionContext as never)
    if (depth === 0) return send(request)

    // Segments are counted, not compared, as the client may have spelled them with escapes.
    const uri = targetOf(request.url)
    const origin = request.url.slice(0, -uri.length)
    const taken = pathOf(uri)
      .split('/', depth + 1)
      .join('/')
    const response = await send(new Request(origin + uri.slice(taken.length).replace(/^\/?/, '/'), request))
    const location = response.headers.get('location') ?? ''
    const local = location.startsWith(`${origin}/`) ? location.slice(origin.length) : location
    if (!/^\/(?![/\\])/.test(local)) return response
    const moved = new Response(response.body, response)
    moved.headers.set('location', taken.replace(/^\/+/, '/') + local)
    return moved
  }
}
