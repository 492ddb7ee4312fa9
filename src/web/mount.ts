import { pathOf, targetOf } from '../router/uri.ts'
import type { Web } from './web.ts'

/** Anything that answers as a Worker does, such as a `Rotas()` instance. */
interface Mountable {
  fetch(request: Request, env: never, ctx: never): Response | Promise<Response>
}

function executionContext({ hono }: Web<unknown>): unknown {
  try {
    return hono.executionCtx
  } catch {
    // Hono throws where the platform passed none.
    return undefined
  }
}

/**
 * A handler that passes requests to another app: `export const ALL = mount(app)`. With a prefix, the app
 * sees paths without those leading segments, and its redirects get them back.
 */
export function mount(app: Mountable, prefix = ''): (web: Web<unknown>) => Promise<Response> {
  const depth = prefix.split('/').filter(Boolean).length
  return async (web) => {
    const send = (request: Request): Response | Promise<Response> =>
      app.fetch(request, web.env as never, executionContext(web) as never)
    if (depth === 0) return send(web.request)

    // Segments are counted, not compared, as the client may have spelled them with escapes.
    const { url } = web.request
    const uri = targetOf(url)
    const taken = pathOf(uri)
      .split('/', depth + 1)
      .join('/')
    const rest = uri.slice(taken.length).replace(/^\/?/, '/')
    const response = await send(new Request(url.slice(0, -uri.length) + rest, web.request))
    const location = response.headers.get('location')
    if (!location || !/^\/(?![/\\])/.test(location)) return response
    const moved = new Response(response.body, response)
    moved.headers.set('location', taken.replace(/^\/+/, '/') + location)
    return moved
  }
}
