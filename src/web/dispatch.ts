// A request's way through the table and the middleware to a handler.
import { MAX_URL, refer, type Referral } from '../router/outcome.ts'
import { reparse } from '../router/reply.ts'
import { find, type Hit } from '../router/table/find.ts'
import { CROSS_SITE, isForeign, isSafeMethod } from './cross-site.ts'
import type { Eventual } from './eventual.ts'
import { fail, notFound } from './failure.ts'
import { bounded, maxBytes } from './limits.ts'
import { BELOW_FOLDER, type Page, type Route } from './manifest.ts'
import { callRoute, load } from './page.ts'
import { Refused } from './refusal.ts'
import type { Visit } from './visit.ts'

/** Brings the visit to a folder, and gives the middleware that stands there. */
function arrive(visit: Visit, folder: number, params: unknown): Page[] {
  const { rules } = visit.manifest
  visit.arrive(folder, params)
  return rules ? [...visit.folder.middleware, ...rules(visit, visit.uri)] : visit.folder.middleware
}

/** Does the work inside middleware: after `reparse`, only the part that has not run yet. */
function within(visit: Visit, all: Page[], work: () => Eventual<Response>): Eventual<Response> {
  if (all.length === 0) return work()
  const { folder, manifest } = visit
  const reach = (middleware?: Page): void => {
    visit.folder = middleware ? manifest.folders[middleware.folder] : folder
    visit.isAdmitted = !middleware
    if (middleware) (visit.entered ??= []).push(middleware)
  }
  const due = all.filter((page) => !visit.hasEntered(page))
  return manifest.hono!.runMiddleware(visit.share(), due, {
    reach,
    work,
    fail: (error) => fail(visit, error),
  })
}

/** Asked after the middleware, which may have let another origin in. */
function isRefusedOrigin(visit: Visit, route: Route): boolean {
  const { method, request, url, manifest } = visit
  // A WebSocket is opened by GET, and comes with the visitor's cookies.
  if (route.crossSite || (isSafeMethod(method) && !(manifest.mayUpgrade && request.headers.has('upgrade'))))
    return false
  return isForeign(
    request,
    url,
    visit.isShared ? visit.context.res.headers.get('access-control-allow-origin') : null,
  )
}

function conclude(visit: Visit, hit: Hit, route: Route, result: unknown): Eventual<Response> {
  // A call to a Durable Object gives a promise of another class.
  if (typeof result !== 'string' && typeof (result as PromiseLike<unknown> | undefined)?.then === 'function')
    return Promise.resolve(result).then((settled) => conclude(visit, hit, route, settled))
  return result === reparse ? takeNext(visit, hit) : visit.respond(result, route, true)
}

function handle(visit: Visit, hit: Hit, route: Route): Eventual<Response> {
  if (visit.excess) throw visit.excess
  if (isRefusedOrigin(visit, route)) return visit.refuse(403, CROSS_SITE)
  if (!route.loaded) return load(route).then(() => handle(visit, hit, route))
  return conclude(visit, hit, route, callRoute(route.loaded, visit.web))
}

function take(visit: Visit, hit: Hit): Eventual<Response> {
  const route = (visit.route = visit.manifest.route(hit.route))
  visit.routeNumber = hit.route
  boundBody(visit)
  const due = arrive(visit, route.folder, hit.params)
  return due.length === 0 ? handle(visit, hit, route) : within(visit, due, () => handle(visit, hit, route))
}

function takeNext(visit: Visit, last: Hit): Eventual<Response> {
  const declined = (visit.declined ??= [])
  declined.push(last.route)
  visit.web.status = 200
  if (visit.isShared) visit.context.res.headers.delete('content-type')
  let hit: Hit | undefined = last
  do hit = find(visit.manifest.table, visit.method, visit.uri, hit.rank + 1)
  while (hit && declined.includes(hit.route))
  return hit ? take(visit, hit) : miss(visit, undefined)
}

function referralResponse(visit: Visit, { status, headers: { allow, location } }: Referral): Response {
  const response =
    status === 405 ? visit.refuse(status, 'Method Not Allowed') : new Response(null, { status })
  if (allow) response.headers.set('allow', allow)
  else response.headers.set('location', visit.web.prefix + location)
  return response
}

/** Answers where no route does, inside the middleware of the route that comes near, or else of the nearest folder. */
function miss(visit: Visit, referral: Referral | undefined): Eventual<Response> {
  const { route, folderTable, lastResort } = visit.manifest
  const near = referral?.near ?? (folderTable && find(folderTable, '', visit.uri))
  const params = (near?.params ?? {}) as Record<string, unknown>
  delete params[BELOW_FOLDER]
  visit.route = undefined
  boundBody(visit)
  const folder = referral ? route(referral.near.route).folder : (near?.route ?? 0)
  return within(
    visit,
    arrive(visit, folder, params),
    async () =>
      (await lastResort?.(visit)) ?? (referral ? referralResponse(visit, referral) : notFound(visit)),
  )
}

/** After `reparse` this is done again, so the least of the routes' limits holds. */
function boundBody(visit: Visit): void {
  if (visit.method === 'GET' || visit.method === 'HEAD') return
  const request = visit.currentRequest
  const declared = Number(request.headers.get('content-length') ?? NaN)
  if (declared === 0) return
  const { limits } = visit
  // Most bodies fit whatever their type, which then need not be read.
  if (declared <= Math.min(limits.body, limits.upload)) return
  const max = maxBytes(request, limits)
  visit.currentRequest = bounded(
    request,
    declared,
    max,
    () => (visit.excess = new Refused(413, `The body is longer than ${max} bytes`)),
  )
}

export function dispatch(visit: Visit): Eventual<Response> {
  const { manifest, method } = visit
  if (visit.url.length > MAX_URL) return visit.refuse(414, 'URI Too Long')
  if (manifest.fronts) {
    for (const front of manifest.fronts) {
      const response = front(visit)
      if (response) return response
    }
  }
  const hit = find(manifest.table, method, visit.uri)
  return hit ? take(visit, hit) : miss(visit, refer(manifest.table, method, visit.uri))
}
