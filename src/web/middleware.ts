import type { Context, MiddlewareHandler } from 'hono'
import { adopt } from './headers.ts'
import type { Page } from './manifest.ts'
import { load } from './page.ts'

interface Inside {
  /** Told of each file as the request comes to it, and then of none when it has passed them all. */
  reach(middleware?: Page): void
  work(): Response | Promise<Response>
  fail(error: unknown): Promise<Response>
}

/**
 * Runs `_middleware` files around some work, by Hono's rules: an error becomes a response where it is thrown,
 * and the middleware outside that point still finishes. Unlike in Hono, a response returned after `next()` is used.
 */
export async function runMiddleware(
  c: Context,
  pages: Page[],
  { reach, work, fail }: Inside,
): Promise<Response> {
  const chain: MiddlewareHandler[] = []
  const step = async (index: number): Promise<void> => {
    try {
      // A file is loaded only once the middleware before it has let the request through.
      while (index === chain.length && pages.length > 0) {
        const page = pages.shift()!
        reach(page)
        chain.push(
          ...([(page.loaded ?? (await load(page))).code!.default ?? []].flat() as MiddlewareHandler[]),
        )
      }
      if (index === chain.length) {
        reach()
        adopt(c, await work())
        return
      }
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
