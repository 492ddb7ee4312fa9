import type { Context } from 'hono'
import { withoutBody } from '../router/head.ts'
import { MAX_URL, refer, referralResponse, tooLongResponse } from '../router/outcome.ts'
import { isData, reparse, reply } from '../router/reply.ts'
import { find, type Hit } from '../router/table/find.ts'
import { targetOf } from '../router/uri.ts'
import { adopt, forgetContent } from './headers.ts'
import { BELOW_FOLDER, type Folder, type Loaded, type Manifest, type Page } from './manifest.ts'
import { runMiddleware } from './middleware.ts'
import { callRoute, callSpecial, load } from './page.ts'
import { Web } from './web.ts'

type Eventual<Value> = Value | Promise<Value>

/** Goes on at once where there is nothing to wait for, so that a synchronous handler costs no promise. */
function then<Value, Result>(
  value: Eventual<Value>,
  next: (value: Value) => Eventual<Result>,
): Eventual<Result> {
  return value instanceof Promise ? value.then(next) : next(value)
}

/** One request's way through the table, the middleware and the handlers. */
export class Visit {
  readonly manifest: Manifest
  readonly uri: string
  readonly method: string
  /** The first match, if there is one. */
  readonly hit: Hit | undefined
  /** The params as Hono's `c.req.param()` wants them: text, still encoded. */
  readonly honoParams: Record<string, string> = {}
  #c!: Context
  #web!: Web
  /** Whether anyone has had the context, and so may have set headers on it. */
  #isShared = false
  readonly #isTooLong: boolean
  /** The deepest folder that the request has reached, whose error pages apply. */
  #folder: Folder
  /** False while a middleware has yet to let the request through. */
  #isAdmitted = true
  #entered: Page[] = []
  #tried: number[] = []
  /** The error page being made, if any. */
  #fallback: 404 | 500 | undefined

  constructor(manifest: Manifest, { method, url }: Request) {
    this.manifest = manifest
    this.method = method
    this.uri = targetOf(url)
    this.#isTooLong = url.length > MAX_URL
    this.hit = this.#isTooLong ? undefined : find(manifest.table, method, this.uri)
    this.#folder = manifest.folders[0]
  }

  answer(c: Context): Eventual<Response> {
    if (this.#isTooLong) return tooLongResponse()
    this.#c = c
    this.#web = new Web(c, this)
    const response = then(this.hit ? this.#take(this.hit) : this.#miss(), (made) =>
      this.#isShared ? adopt(c, made) : made,
    )
    return this.method === 'HEAD' ? then(response, withoutBody) : response
  }

  /** Hands out Hono's context. */
  share(): Context {
    if (!this.#isShared) {
      this.#isShared = true
      this.#c.set('web', this.#web)
      this.#shareParams()
    }
    return this.#c
  }

  async notFound(): Promise<Response> {
    return this.#errorPage(404, this.#folder.notFound, 'Not Found')
  }

  async fail(thrown: unknown): Promise<Response> {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown })
    this.#c.error = error
    if ('getResponse' in error) {
      if (this.#isShared) forgetContent(this.#c)
      return (error.getResponse as () => Response)()
    }
    console.error(error)
    const text = this.manifest.development
      ? `Internal Server Error\n\n${error.stack}`
      : 'Internal Server Error'
    try {
      return await this.#errorPage(500, this.#folder.error, text)
    } catch (second) {
      console.error(second)
      return new Response(text, { status: 500 })
    }
  }

  #errorPage(status: 404 | 500, page: Page | undefined, text: string): Eventual<Response> {
    if (this.#isShared) forgetContent(this.#c)
    if (!page || this.#fallback === status) return new Response(text, { status })
    this.#fallback = status
    this.#web.status = status
    return then(page.loaded ?? load(page), (loaded) =>
      then(callSpecial(loaded, this.#web), (result) => this.#respond(page, loaded, result)),
    )
  }

  #shareParams(): void {
    for (const name in this.honoParams) delete this.honoParams[name]
    for (const [name, value] of Object.entries(this.#web.params)) {
      if (value !== undefined) this.honoParams[name] = String(value).replaceAll('%', '%25')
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
    const { folders } = this.manifest
    this.#folder = folders[folder]
    this.#web.params = params as Web['params']
    if (this.#isShared) this.#shareParams()
    if (this.#folder.middleware.length === 0) return this.#guard(work)
    const due = this.#folder.middleware.filter((page) => !this.#entered.includes(page))
    this.#entered.push(...due)
    const reach = (middleware?: Page): void => {
      this.#folder = folders[middleware?.folder ?? folder]
      this.#isAdmitted = !middleware
    }
    return runMiddleware(this.share(), due, { reach, work, fail: (error) => this.fail(error) })
  }

  #take(hit: Hit): Eventual<Response> {
    const route = this.manifest.routes[hit.route]
    return this.#within(route.folder, hit.params, () =>
      then(route.loaded ?? load(route), (loaded) =>
        then(callRoute(loaded, this.#web), (result) =>
          result === reparse ? this.#takeNext(hit) : this.#respond(route, loaded, result),
        ),
      ),
    )
  }

  #takeNext(declined: Hit): Eventual<Response> {
    this.#tried.push(declined.route)
    this.#web.status = 200
    if (this.#isShared) this.#c.res.headers.delete('content-type')
    let hit: Hit | undefined = declined
    do hit = find(this.manifest.table, this.method, this.uri, hit.rank + 1)
    while (hit && this.#tried.includes(hit.route))
    return hit ? this.#take(hit) : this.#unknown()
  }

  #miss(): Eventual<Response> {
    const referral = refer(this.manifest.table, this.method, this.uri)
    if (!referral) return this.#unknown()
    const { route, params } = referral.near
    return this.#within(this.manifest.routes[route].folder, params, () => referralResponse(referral))
  }

  #unknown(): Eventual<Response> {
    const { folderTable } = this.manifest
    const nearest = folderTable && find(folderTable, '', this.uri)
    const params = (nearest?.params ?? {}) as Record<string, unknown>
    delete params[BELOW_FOLDER]
    return this.#within(nearest?.route ?? 0, params, () => this.notFound())
  }

  #respond(page: Page, { view }: Loaded, result: unknown): Eventual<Response> {
    const { render, folders } = this.manifest
    const data = result ?? {}
    // A layout may show what its folder's middleware guards, so there is none until that has agreed.
    const layouts = this.#isAdmitted ? folders[page.folder].layouts : []
    const body = view && isData(data) ? render!(this.#web, view, data, layouts) : result
    return then(body, (made) =>
      reply(made, this.#web.status, this.#isShared ? this.#c.res.headers : undefined),
    )
  }
}
