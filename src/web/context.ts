import { Context } from 'hono'
import type { RouterRoute } from 'hono/types'
import { getPath } from 'hono/utils/url'
import { refuseMalformed } from './malformed.ts'
import { runMiddleware } from './middleware.ts'
import type { Env } from './types.ts'
import type { Visit } from './visit.ts'

export interface HonoMatch {
  context: Context
  /** Brings what `routePath` and `c.req.param()` give up to date with the visit. */
  update(): void
}

/** The context that a Hono app would make, had its router found what the table has. */
function contextFor(visit: Visit, env: Env): HonoMatch {
  const { request, method, web, executionContext: executionCtx } = visit
  const notFoundHandler = (): Promise<Response> => web.notFound()
  const route: RouterRoute = { basePath: '/', path: '/*', method, handler: notFoundHandler }
  // Hono wants them as text, still encoded.
  const params: Record<string, string> = {}
  const context = new Context(request, {
    path: getPath(request),
    matchResult: [[[[route.handler, route], params]]],
    env,
    executionCtx,
    notFoundHandler,
  })
  context.error = visit.error
  if (method !== 'GET') refuseMalformed(context.req)
  return {
    context,
    update() {
      route.path = visit.route?.address ?? '/*'
      for (const name in params) delete params[name]
      for (const [name, value] of Object.entries(web.params))
        if (value !== undefined) params[name] = String(value).replaceAll('%', '%25')
    },
  }
}

/** All that needs Hono at run time. An app with no middleware, that never asks for the context, goes without. */
export const hono = { contextFor, runMiddleware }
