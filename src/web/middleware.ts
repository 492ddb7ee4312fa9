import type { Context, MiddlewareHandler } from 'hono'
import { adopt } from './headers.ts'
import type { Page } from './manifest.ts'
import { load } from './page.ts'

/**
 * Runs `_middleware` files around `inner`, by Hono's rules: an error becomes a response where it is thrown,
 * and the middleware outside that point still finishes. Unlike in Hono, a response returned after `next()` is used.
 */
export async function runMiddleware(
  c: Context,
  pages: Page[],
  inner: () => Response | Promise<Response>,
  fail: (error: unknown) => Promise<Response>,
): Promise<Response> {
  const chain: MiddlewareHandler[] = []
  const step = async (index: number): Promise<void> => {
    try {
      // A file is loaded only once the middleware before it has let the request through.
      while (index === chain.length && pages.length > 0) {
        const page = pages.shift()!
        chain.push(...([(page.loaded ?? (await load(page))).code!.default].flat() as MiddlewareHandler[]))
      }
      if (index === chain.length) return void adopt(c, await inner())
      let called = false
      const response = await chain[index](c, () => {
        if (called) throw new Error('A middleware called next() twice')
        called = true
        return step(index + 1)
      })
      if (response instanceof Response) adopt(c, response)
      else if (!c.finalized) throw new TypeError('A middleware must await next() or return a Response')
    } catch (error) {
      adopt(c, await fail(error))
    }
  }
  await step(0)
  return c.res
}
