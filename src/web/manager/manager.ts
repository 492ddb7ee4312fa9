import type { HonoBase } from 'hono/hono-base'
import { pathOf, targetOf } from '../../router/uri.ts'
import { isLocal } from './local.ts'
import type { Overview } from './outline.ts'
import { managerPage } from './page.ts'

export const MANAGER = '/_rotas'

type App = Pick<HonoBase, 'fetch'>

/** Puts the Manager ahead of an app. `json` is its `Overview`, which is parsed only once it is asked for. */
export function withManager(app: App, json: string): App {
  let overview: Overview | undefined
  const answer = async ({ method, url }: Request): Promise<Response> => {
    if (method !== 'GET' && method !== 'HEAD')
      return new Response('Method Not Allowed', { status: 405, headers: { allow: 'GET, HEAD' } })
    const page = await managerPage((overview ??= JSON.parse(json) as Overview), new URL(url))
    const headers = {
      'content-type': 'text/html; charset=utf-8',
      'cache-control': 'no-store',
      'content-security-policy':
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; frame-ancestors 'none'",
    }
    return new Response(method === 'GET' ? String(page) : null, { headers })
  }
  return {
    fetch: (request, ...rest) =>
      pathOf(targetOf(request.url)).replace(/\/$/, '') === MANAGER && isLocal(request)
        ? answer(request)
        : app.fetch(request, ...rest),
  }
}
