// An application's code and views are written as if it were at the root. They get a `web` that knows better.
import type { Context, MiddlewareHandler } from 'hono'
import { enter, lookup } from '../../cosmo/scope.ts'
import type { View } from '../manifest.ts'
import { MOUNT, visitOf, type Web } from '../web.ts'

type Code = Record<string, unknown>

/** The request's `web`, as an application sees it. All else is shared with the site's. */
function webInside(id: string, outer: Web): Web {
  const { web, kept, manifest } = visitOf(outer)
  const mount = manifest.mounts![id]
  const own = { [MOUNT]: mount, prefix: web.prefix + mount.prefix }
  return ((kept.inside ??= new Map()).get(id) ??
    kept.inside
      .set(
        id,
        new Proxy(web, {
          get: (target, key, self) => Reflect.get(Object.hasOwn(own, key) ? own : target, key, self),
        }),
      )
      .get(id))!
}

export function codeInside(id: string, code: Code): Code {
  const entries = Object.entries(code).map(([name, value]) => [
    name,
    // By `inner` the cache still knows the handler that a route exports.
    typeof value === 'function'
      ? Object.assign((web: Web) => value(webInside(id, web)), { inner: value })
      : value,
  ])
  return Object.fromEntries(entries) as Code
}

export function middlewareInside(id: string, code: Code): Code {
  const switchTo =
    (isInside: boolean): MiddlewareHandler =>
    async (c: Context, next) => {
      const before = c.get('web') as Web
      c.set('web', isInside ? webInside(id, before) : visitOf(before).web)
      await next()
      c.set('web', before)
    }
  return { default: [switchTo(true), code.default ?? [], switchTo(false)].flat() }
}

export function viewInside(id: string, render: View['default']): View['default'] {
  return (scope, rendering) => {
    const web = webInside(id, rendering.web)
    return render(enter(scope, { web, self: lookup(scope, 'self') }), rendering.for(web))
  }
}
