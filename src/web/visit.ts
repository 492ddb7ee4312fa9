import type { Context, ExecutionContext } from 'hono'
import type { RouterRoute } from 'hono/types'
import { withoutBody } from '../router/head.ts'
import { MAX_URL, refer, type Referral } from '../router/outcome.ts'
import type { Fields } from '../router/pairs.ts'
import { isData, reparse, reply } from '../router/reply.ts'
import { find, type Hit } from '../router/table/find.ts'
import { targetOf } from '../router/uri.ts'
import { CROSS_SITE, isForeign, isSafeMethod } from './cross-site.ts'
import { type Eventual, andThen } from './eventual.ts'
import { adopt, forgetContent, keptPrivate } from './headers.ts'
import type { Choice } from './languages/choice.ts'
import { bounded, DEFAULT_LIMITS, type Limits, maxBytes } from './limits.ts'
import { logError } from './log.ts'
import { BELOW_FOLDER, type Folder, type Layout, type Manifest, type Page, type Route } from './manifest.ts'
import { runMiddleware } from './middleware.ts'
import { callRoute, callSpecial, load } from './page.ts'
import { type FieldErrors, refusal, Refused, wantsJson } from './refusal.ts'
import type { User } from './types.ts'
import { type Input, Web } from './web.ts'

/** What the members of `web` work out once. */
interface Kept {
  query?: Fields
  body?: Promise<unknown>
  input?: Promise<Input>
  cookies?: Record<string, string>
  models?: object
  user?: Promise<User | undefined>
  /** Each application's `web`. */
  inside?: Map<string, Web>
}

/** One request's way through the table, the middleware and the handlers. */
export class Visit {
  readonly manifest: Manifest
  readonly request: Request
  readonly method: string
  /** The address that is matched. A front may change it. */
  uri: string
  /** The route that is answering, if any. */
  route: Route | undefined
  context!: Context
  web!: Web
  readonly kept: Kept = {}
  /** What Hono's `routePath` and `c.req.param()` read. The params are text, still encoded. */
  readonly hono = {
    route: { basePath: '/', path: '/*' } as RouterRoute,
    params: {} as Record<string, string>,
  }
  /** Whether anyone has had the context, and so may have set headers on it. */
  isShared = false
  /** Whether the response is for this visitor alone. */
  isPersonal = false
  /** What, besides its address, decides which page this is. */
  variant: string
  /** Its language, in a site that has any. */
  declare choice: Choice | undefined
  /** From declared addresses: layouts in place of the folder's, and names for views. */
  layouts: Layout[] | undefined
  attributes: object | undefined
  /** Work on the headers that must end before they are sent. */
  pending: Promise<unknown> | undefined
  /** Set once the body is known to be too long. */
  #excess: Refused | undefined
  /** The deepest folder that the request has reached, whose error pages apply. */
  #folder: Folder
  /** False while a middleware has yet to let the request through. */
  #isAdmitted = true
  #entered: Page[] = []
  #tried: number[] = []
  /** The error page being made, if any. */
  #fallback: 404 | 500 | undefined

  constructor(manifest: Manifest, request: Request) {
    this.manifest = manifest
    this.request = request
    this.method = request.method
    this.uri = targetOf(request.url)
    this.variant = this.site
    this.#folder = manifest.folders[0]
  }

  get site(): string {
    return this.manifest.site ?? ''
  }

  get limits(): Limits {
    return { ...DEFAULT_LIMITS, ...this.manifest.limits, ...this.route?.limits }
  }

  get executionContext(): ExecutionContext | undefined {
    try {
      return this.context.executionCtx
    } catch {
      // Hono throws where the platform passed none.
      return undefined
    }
  }

  answer(c: Context): Eventual<Response> {
    this.context = c
    this.web = new Web(this)
    const response = andThen(
      this.#guard(() => this.#start()),
      (made) => this.#finish(made),
    )
    return this.method === 'HEAD' ? andThen(response, withoutBody) : response
  }

  /** Hands out Hono's context. */
  share(): Context {
    if (!this.isShared) {
      this.isShared = true
      this.context.set('web', this.web)
      this.#shareParams()
    }
    return this.context
  }

  hasEntered(middleware: Page): boolean {
    return this.#entered.includes(middleware)
  }

  /** Makes a handler's result a response, through a page's view and layouts if it is data. */
  respond(result: unknown, page: Page = this.route!): Eventual<Response> {
    const { render, folders } = this.manifest
    const { view } = page.loaded!
    const data = result ?? {}
    // A layout may show what its folder's middleware guards, so there is none until that has agreed.
    const layouts = this.#isAdmitted
      ? ((page as Route).layouts ?? this.layouts ?? folders[page.folder].layouts)
      : []
    const body = view && isData(data) ? render!(this.web, view, data, layouts) : result
    return andThen(body, (made) =>
      reply(made, this.web.status, this.isShared ? this.context.res.headers : undefined),
    )
  }

  /** An error response, in place of whatever was being made. */
  refuse(status: number, message: string, fields?: FieldErrors): Response {
    if (this.isShared) forgetContent(this.context)
    return refusal(this.request, status, message, fields)
  }

  async notFound(): Promise<Response> {
    return this.#errorPage(404, this.#folder.notFound, 'Not Found')
  }

  log(error: unknown): void {
    logError(error, this.request, this.route?.address)
  }

  async fail(thrown: unknown): Promise<Response> {
    // The runtime may have put an error of its own in place of the one that ended the body.
    const error =
      this.#excess ?? (thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown }))
    this.context.error = error
    if (this.isShared) forgetContent(this.context)
    if ('getResponse' in error) {
      const { status, res, message } = error as Error & { status?: number; res?: Response }
      return status && status >= 400 && message && !res
        ? this.refuse(status, message)
        : (error.getResponse as () => Response)()
    }
    const page = this.#folder.error
    // A _500 with no view is part of an API's behaviour, and so is kept in development.
    if (this.manifest.explain && (!page || page.view)) return this.manifest.explain(this, error)
    this.log(error)
    try {
      return await this.#errorPage(500, page, 'Internal Server Error')
    } catch (second) {
      this.log(second)
      return this.refuse(500, 'Internal Server Error')
    }
  }

  #start(): Eventual<Response> {
    const { manifest, method, request } = this
    if (request.url.length > MAX_URL) return this.refuse(414, 'URI Too Long')
    for (const front of manifest.fronts ?? []) {
      const response = front(this)
      if (response) return response
    }
    const hit = find(manifest.table, method, this.uri)
    this.route = hit && manifest.routes[hit.route]
    if (method !== 'GET' && method !== 'HEAD') {
      const max = maxBytes(request, this.limits)
      const onExcess = (): Error => (this.#excess = new Refused(413, `The body is longer than ${max} bytes`))
      this.context.req.raw = bounded(request, max, onExcess)
    }
    return hit ? this.#take(hit) : this.#miss()
  }

  #finish(made: Response): Eventual<Response> {
    const { pending } = this
    this.pending = undefined
    if (pending) return pending.then(() => this.#finish(made))
    const response = this.isShared ? adopt(this.context, made) : made
    return keptPrivate(this.choice?.label(response) ?? response)
  }

  #errorPage(status: 404 | 500, page: Page | undefined, text: string): Eventual<Response> {
    if (!page || this.#fallback === status || (page.view && wantsJson(this.request)))
      return this.refuse(status, text)
    if (this.isShared) forgetContent(this.context)
    this.#fallback = status
    this.web.status = status
    return andThen(page.loaded ?? load(page), (loaded) =>
      andThen(callSpecial(loaded, this.web), (result) => this.respond(result, page)),
    )
  }

  #shareParams(): void {
    const { route, params } = this.hono
    route.path = this.route?.address ?? '/*'
    for (const name in params) delete params[name]
    for (const [name, value] of Object.entries(this.web.params)) {
      if (value !== undefined) params[name] = String(value).replaceAll('%', '%25')
    }
  }

  #guard(work: () => Eventual<Response>): Eventual<Response> {
    try {
      const response = work()
      return response instanceof Promise ? response.catch((error: unknown) => this.fail(error)) : response
    } catch (error) {
      return this.fail(error)
    }
  }

  /** Does the work inside a folder's middleware: after `reparse`, only the part that has not run yet. */
  #within(folder: number, params: unknown, work: () => Eventual<Response>): Eventual<Response> {
    const { folders, rules } = this.manifest
    this.#folder = folders[folder]
    this.web.params = params as Web['params']
    if (this.isShared) this.#shareParams()
    const all = rules ? [...this.#folder.middleware, ...rules(this, this.uri)] : this.#folder.middleware
    if (all.length === 0) return work()
    const due = all.filter((page) => !this.hasEntered(page))
    const reach = (middleware?: Page): void => {
      this.#folder = folders[middleware?.folder ?? folder]
      this.#isAdmitted = !middleware
      if (middleware) this.#entered.push(middleware)
    }
    return runMiddleware(this.share(), due, { reach, work, fail: (error) => this.fail(error) })
  }

  /** Asked after the middleware, which may have let another origin in. */
  #isForeign(route: Route): boolean {
    const allowed = this.isShared ? this.context.res.headers.get('access-control-allow-origin') : null
    return !route.crossSite && isForeign(this.request, allowed)
  }

  #take(hit: Hit): Eventual<Response> {
    const route = (this.route = this.manifest.routes[hit.route])
    const answer = (result: unknown): Eventual<Response> => {
      if (result === reparse) return this.#takeNext(hit)
      // A WebSocket is opened by GET, and comes with the visitor's cookies.
      const isSocket = result instanceof Response && result.status === 101
      return isSocket && this.#isForeign(route) ? this.refuse(403, CROSS_SITE) : this.respond(result)
    }
    return this.#within(route.folder, hit.params, () => {
      if (this.#excess) throw this.#excess
      if (!isSafeMethod(this.method) && this.#isForeign(route)) return this.refuse(403, CROSS_SITE)
      return andThen(route.loaded ?? load(route), (loaded) => andThen(callRoute(loaded, this.web), answer))
    })
  }

  #takeNext(declined: Hit): Eventual<Response> {
    this.#tried.push(declined.route)
    this.web.status = 200
    if (this.isShared) this.context.res.headers.delete('content-type')
    let hit: Hit | undefined = declined
    do hit = find(this.manifest.table, this.method, this.uri, hit.rank + 1)
    while (hit && this.#tried.includes(hit.route))
    return hit ? this.#take(hit) : this.#unknown()
  }

  #miss(): Eventual<Response> {
    const referral = refer(this.manifest.table, this.method, this.uri)
    if (!referral) return this.#unknown()
    const { route, params } = referral.near
    return this.#within(
      this.manifest.routes[route].folder,
      params,
      async () => (await this.manifest.lastResort?.(this)) ?? this.#refer(referral),
    )
  }

  #refer({ status, headers: { allow, location } }: Referral): Response {
    const response =
      status === 405 ? this.refuse(status, 'Method Not Allowed') : new Response(null, { status })
    if (allow) response.headers.set('allow', allow)
    else response.headers.set('location', this.web.prefix + location)
    return response
  }

  #unknown(): Eventual<Response> {
    const { folderTable, lastResort } = this.manifest
    const nearest = folderTable && find(folderTable, '', this.uri)
    const params = (nearest?.params ?? {}) as Record<string, unknown>
    delete params[BELOW_FOLDER]
    this.route = undefined
    return this.#within(
      nearest?.route ?? 0,
      params,
      async () => (await lastResort?.(this)) ?? this.notFound(),
    )
  }
}
