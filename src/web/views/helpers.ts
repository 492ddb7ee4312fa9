// The functions that a view can call by name. The build links each only where it is used.
import { Html, raw as vouch } from '../../html/html.ts'
import { reply } from '../../router/reply.ts'
import type { Web } from '../web.ts'
import { argumentsOf } from './arguments.ts'

/** Thrown to leave a page, with what is to be sent in its place. */
export class Finish extends Error {
  readonly result: unknown

  constructor(result: unknown) {
    super('The page has finished early; let this pass through any catch')
    this.result = result
  }

  /** Answers the request even from inside `web.page`, as Hono's own exceptions do. */
  getResponse(): Response | Promise<Response> {
    return this.result instanceof Promise ? this.result.then(reply) : reply(this.result)
  }
}

export function finish(...given: unknown[]): never {
  throw new Finish(argumentsOf(given)[0] ?? new Html(''))
}

export function redirect(web: Web): (...given: unknown[]) => never {
  return (...given) => {
    const [target, status] = argumentsOf(given)
    if (typeof target !== 'string' && !(target instanceof URL))
      throw new TypeError("redirect takes an address, as in redirect('/')")
    throw new Finish(web.redirect(target, status as 302 | undefined))
  }
}

/** Starts each `catch` of a view, which would otherwise swallow a `redirect` in its `try`. */
export function letFinish(caught: unknown): void {
  if (caught instanceof Finish) throw caught
}

/** Code that returns a response, such as `web.notFound()`, means it to be sent. */
export function unlessResponse(value: unknown): unknown {
  return value instanceof Response ? finish(value) : value
}

export function raw(...given: unknown[]): Html {
  return vouch(String(argumentsOf(given)[0] ?? ''))
}
