import type { Context } from 'hono'
import { HonoBase } from 'hono/hono-base'
import type { Result } from 'hono/router'
import type { H, RouterRoute } from 'hono/types'
import { getPath } from 'hono/utils/url'
import type { Manifest } from './manifest.ts'
import { Visit } from './visit.ts'
import type { Web } from './web.ts'

/** The Worker for a manifest, or for one chosen by request: a Hono app whose router is the dispatch table. */
export function createApp(given: Manifest | ((request: Request) => Manifest)): Pick<HonoBase, 'fetch'> {
  // Hono gives its router a decoded path with no query, and GET for HEAD. It asks for that path just
  // before it asks the router, so the request itself is noted there.
  let request: Request | undefined

  const app = new HonoBase({
    getPath: (incoming) => getPath((request = incoming)),
    router: {
      name: 'RotasTable',
      add() {
        throw new TypeError('Routes come from the files under routes/')
      },
      match(method): Result<[H, RouterRoute]> {
        const visit = new Visit(typeof given === 'function' ? given(request!) : given, request!)
        request = undefined
        const handler = (c: Context): Response | Promise<Response> => visit.answer(c)
        const { route, params } = visit.hono
        route.method = method
        route.handler = handler
        return [[[[handler, route], params]]]
      },
    },
  })
  app.notFound((c: Context) => (c.get('web') as Web).notFound())
  return { fetch: app.fetch }
}
