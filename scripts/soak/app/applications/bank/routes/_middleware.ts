import type { MiddlewareHandler } from 'hono'

/** Marks every answer as its request's own, even one that comes from the cache. */
const mark: MiddlewareHandler = (c, next) => {
  c.get('web').headers.set('x-token', c.req.header('x-token') ?? '')
  return next()
}

export default mark
