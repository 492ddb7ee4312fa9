import type { Context, ExecutionContext } from 'hono'
import type { Fields } from '../router/pairs.ts'
import { isData, reply, TEXT } from '../router/reply.ts'
import { targetOf } from '../router/uri.ts'
import type { HonoMatch } from './context.ts'
import { andThen, type Eventual } from './eventual.ts'
import { forgetContent, owned, privateResponse } from './headers.ts'
import type { Choice } from './languages/choice.ts'
import { DEFAULT_LIMITS, type Limits } from './limits.ts'
import { logError } from './log.ts'
import type { Folder, Layout, Manifest, Page, Route } from './manifest.ts'
import { type FieldErrors, refusal, type Refused } from './refusal.ts'
import type { Env, User } from './types.ts'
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

/** The runtime makes a new string of each request's method, which is slow to compare and to look up by. */
function constantFor(method: string): string {
  return method === 'GET' ? 'GET' : method === 'POST' ? 'POST' : method
}

/** All that is known of one request. Reading a `Request` calls into the runtime, so its parts are read once. */
export class Visit {
  readonly manifest: Manifest
  readonly method: string
  readonly url: string
  readonly executionContext: ExecutionContext | undefined
  readonly web: Web = new Web(this)
  readonly kept: Kept = {}
  request: Request
  /** The address that is matched. A front may change it. */
  uri: string
  /** The route that is answering, if any. */
  route: Route | undefined
  routeNumber = -1
  /** The deepest folder that the request has reached, whose error pages apply. */
  folder: Folder
  /** The middleware that it has come to. */
  entered: Page[] | undefined
  /** False while a middleware has yet to let it through. */
  isAdmitted = true
  /** Whether anyone has had the context, and so may have set headers on it. */
  isShared = false
  /** Whether the response is for this visitor alone. */
  isPersonal = false
  /** What, besides its address, decides which page this is. */
  variant: string
  /** A response that is known to say `private`. */
  labelled: Response | undefined

  // Few requests have these.
  /** Its language, in a site that has any. */
  declare choice: Choice | undefined
  /** From declared addresses: layouts in place of the folder's, and names for views. */
  declare layouts: Layout[] | undefined
  declare attributes: object | undefined
  /** Work on the headers that must end before they are sent. */
  declare pending: Promise<unknown> | undefined
  /** Set once the body is known to be too long. */
  declare excess: Refused | undefined
  /** What a lock does to the response last of all. */
  declare seal: ((response: Response) => Response) | undefined
  declare error: Error | undefined
  /** The error page being made. */
  declare fallback: 404 | 500 | undefined
  /** The routes that have returned `reparse`. */
  declare declined: number[] | undefined

  readonly #env: Env
  #hono: HonoMatch | undefined

  constructor(
    manifest: Manifest,
    request: Request,
    env: Env,
    executionContext: ExecutionContext | undefined,
  ) {
    this.manifest = manifest
    this.request = request
    this.method = constantFor(request.method)
    this.url = request.url
    this.uri = targetOf(this.url)
    this.#env = env
    this.executionContext = executionContext
    this.variant = this.site
    this.folder = manifest.folders[0]
  }

  get site(): string {
    return this.manifest.site ?? ''
  }

  get limits(): Limits {
    return { ...DEFAULT_LIMITS, ...this.manifest.limits, ...this.route?.limits }
  }

  /** Hono's context, which is made only for a request that needs it. */
  get context(): Context {
    return (this.#hono ??= this.manifest.hono!.contextFor(this, this.#env)).context
  }

  /** A middleware may have put another request, or other bindings, in the context. */
  get currentRequest(): Request {
    return this.#hono?.context.req.raw ?? this.request
  }

  set currentRequest(request: Request) {
    this.request = request
    if (this.#hono) this.#hono.context.req.raw = request
  }

  get env(): Env {
    return this.#hono?.context.env ?? this.#env
  }

  /** Hands out Hono's context. */
  share(): Context {
    if (!this.isShared) {
      this.isShared = true
      this.context.set('web', this.web)
      this.#hono!.update()
    }
    return this.context
  }

  /** Notes that the request has come to a folder, with what its address captures there. */
  arrive(folder: number, params: unknown): void {
    this.folder = this.manifest.folders[folder]
    this.web.params = params as Web['params']
    if (this.isShared) this.#hono!.update()
  }

  hasEntered(middleware: Page): boolean {
    return this.entered?.includes(middleware) ?? false
  }

  /**
   * Makes a handler's result a response, through a page's view and layouts if it is data. With `isFinal` it is
   * what the client gets, unless a middleware has a say.
   */
  respond(result: unknown, page: Page = this.route!, isFinal = false): Eventual<Response> {
    const { view } = page.loaded!
    const data = result ?? {}
    if (!view || !isData(data)) return this.#reply(result, isFinal)
    const { render, folders } = this.manifest
    // A layout may show what its folder's middleware guards, so there is none until that has agreed.
    const layouts = this.isAdmitted
      ? ((page as Route).layouts ?? this.layouts ?? folders[page.folder].layouts)
      : []
    return andThen(render!(this.web, view, data, layouts), (made) => this.#reply(made, isFinal))
  }

  /** An error response, in place of whatever was being made. */
  refuse(status: number, message: string, fields?: FieldErrors): Response {
    if (this.isShared) forgetContent(this.context)
    return refusal(this.request, status, message, fields)
  }

  log(error: unknown): void {
    logError(error, this.request, this.route?.address)
  }

  #reply(value: unknown, isFinal: boolean): Eventual<Response> {
    if (typeof value === 'string' && isFinal && !this.isShared && this.web.status === 200)
      return (this.labelled = privateResponse(value, TEXT, 200))
    // Promises among JSON's values may yet set headers, so this is asked only once the body is made.
    return reply(value, this.web.status, (body, type, status) => {
      if (isFinal && !this.isShared) return (this.labelled = privateResponse(body, type, status))
      const told = this.isShared ? this.context.res.headers.get('content-type') : null
      return owned(new Response(body, { status, headers: { 'content-type': told ?? type } }))
    })
  }
}
