import type { Context, MiddlewareHandler } from 'hono'
import { targetOf } from '../router/uri.ts'
import { dropOtherCaches } from './cache/headers.ts'
import { adopt, editable } from './headers.ts'
import type { Loaded, Page } from './manifest.ts'
import { userOf } from './members/user.ts'
import { wantsJson } from './refusal.ts'
import { Finish } from './views/helpers.ts'
import type { Visit } from './visit.ts'
import { visitOf, type Web } from './web.ts'

function signInResponse(visit: Visit): Response {
  const { request, method, manifest } = visit
  const { signIn } = manifest.identity!
  if (!signIn || wantsJson(request)) return visit.refuse(401, 'Sign in first')
  // Only a page can be come back to.
  const next =
    method === 'GET' || method === 'HEAD' ? `next=${encodeURIComponent(targetOf(request.url))}` : ''
  return visit.web.redirect(signIn + (next && (signIn.includes('?') ? '&' : '?')) + next, next ? 302 : 303)
}

/** Whatever the app has said, no cache may keep what has been behind a lock, nor the refusal. */
function sealed(response: Response): Response {
  if (response.status === 101) return response
  const copy = editable(response)
  copy.headers.set('cache-control', 'private, no-store')
  dropOtherCaches(copy.headers)
  return copy
}

/** The response for a visitor who lacks one of these keys, or else `undefined`. */
async function refusalFor(web: Web, locks: string[]): Promise<Response | undefined> {
  const visit = visitOf(web)
  visit.isPersonal = true
  visit.seal = sealed
  const user = await userOf(visit)
  if (!user) return signInResponse(visit)
  return locks.every((key) => user.keys.includes(key)) ? undefined : visit.refuse(403, 'Forbidden')
}

/** A lock, in the form of a `_middleware` file. `folder` is the one whose error pages apply. */
export function lock(locks: string[], folder: number): Page {
  const middleware: MiddlewareHandler = async (c: Context, next) => {
    const web = c.get('web') as Web
    // Someone may have asked who this is before the middleware that knows had run.
    const { kept } = visitOf(web)
    if (kept.user && !(await kept.user)) kept.user = undefined
    const refusal = await refusalFor(web, locks)
    if (refusal) return refusal
    await next()
    // A middleware outside this one may itself be a cache.
    adopt(c, sealed(c.res))
    return undefined
  }
  return { folder, loaded: { code: { default: middleware }, view: undefined } }
}

/** A locked page as another page includes it, forwards to it or renders it by name. Its locks still hold. */
export function behind(locks: string[], { code, view }: Loaded): Loaded {
  const admit = async (web: Web): Promise<void> => {
    const refusal = await refusalFor(web, locks)
    if (refusal) throw new Finish(refusal)
  }
  const guard = (value: unknown): unknown =>
    typeof value === 'function' ? (web: Web) => admit(web).then(() => value(web)) : value
  return {
    code: code && Object.fromEntries(Object.entries(code).map(([name, value]) => [name, guard(value)])),
    view: view && {
      ...view,
      default: (scope, page) => admit(page.web).then(() => view.default(scope, page)),
    },
  }
}
