import type { Context } from 'hono'
import type { CookieOptions } from 'hono/utils/cookie'
import type { FillOptions } from '../cosmo/compile.ts'
import type { Html } from '../html/html.ts'
import type { Models } from '../model/types.ts'
import { type Fields, parseQuery } from '../router/pairs.ts'
import { canonicalPath, encodeReserved, pathOf, queryOf } from '../router/uri.ts'
import type { Format } from './languages/format.ts'
import type { Translate } from './languages/types.ts'
import { notFound } from './failure.ts'
import { refuseMalformed } from './malformed.ts'
import type { Mount } from './manifest.ts'
import type { Env, LinkAddress, LinkParams, Rendered, Settings, User } from './types.ts'
import type { Visit } from './visit.ts'

/** Fields by name: strings, files, lists of them where a name is repeated, or whatever JSON held. */
export type Input = Record<string, unknown>

type SetCookieOptions = Omit<CookieOptions, 'prefix'> & {
  /** Signs the value with `COOKIE_SECRET`. Read it with `signedCookie`. */
  signed?: boolean
}

const VISIT = Symbol()
export const MOUNT = Symbol()

/** A request, and the response being made for it. */
export class Web<Params = Record<string, unknown>> {
  /** What the route captured, decoded. */
  params = {} as Params
  /** The status for a result that is not itself a `Response`. */
  status = 200

  // The build adds each group of these, from members/ and views/, only to an app that names one.
  /** The body alone: a form's fields, or a JSON value. Any other kind gives `undefined`, and is left unread. */
  declare body: () => Promise<unknown>
  /** The fields of the form or JSON object, with the query's on top. A malformed body gives 400. */
  declare input: () => Promise<Input>
  /** Whether a value is absent or blank. */
  declare empty: (value: unknown) => boolean
  /** Whether a field of the input is absent or blank. */
  declare emptyParam: (name: string) => Promise<boolean>

  /** The request's cookies by name. Of two with one name, the first wins. */
  declare readonly cookies: Readonly<Record<string, string | undefined>>
  /** The value of a cookie that was set with `signed: true`, unless it has been altered or has expired. */
  declare signedCookie: (name: string) => Promise<string | undefined>
  /** Sets a cookie: by default for the whole site, HttpOnly, SameSite=Lax, and Secure over HTTPS. */
  declare setCookie: (name: string, value: string, options?: SetCookieOptions) => void
  /** Removes a cookie. Give the `path` and `domain` with which it was set. */
  declare deleteCookie: (name: string, options?: SetCookieOptions) => void

  /** The URL of a route, as in `link('/post/{id}', { id })`. Other values go in the query. */
  declare link: <Address extends LinkAddress>(address: Address, ...params: LinkParams<Address>) => string
  /** The URL of a file in public/. */
  declare staticLink: (path: string) => string
  /** A redirect target that a visitor supplied, if it stays on this site, and otherwise the fallback. */
  declare safeTarget: (target: unknown, fallback?: string) => string

  /** A file of public/, or the `_404` page. The name may come from a visitor, and cannot leave `root`. */
  declare serveStatic: (name?: string, options?: { root?: string }) => Promise<Response>

  /** Who is signed in, if anyone. Every user holds the key `Guest`. */
  declare user: () => Promise<User | undefined>

  /** The site's domain, as its folder is named, or '' for the default site. */
  declare readonly site: string
  /** The `settings` of the site or, in an application's files, of the application. */
  declare readonly settings: Settings
  /** The `attributes` of the declared addresses that match. Views have them as names. */
  declare readonly attributes: Readonly<Record<string, unknown>>

  /** The request's language: always one of `languages`. */
  declare readonly language: string
  /** The site's languages, with its default first. */
  declare readonly languages: string[]
  /** Keeps a visitor's choice in a cookie, or forgets it for `null`. Gives false if the site lacks that language. */
  declare setLanguage: (language: unknown) => boolean
  /** The terms of the request's language: `l.word`, `l('items', 3)` or `l('hello', { name })`. */
  declare readonly l: Translate
  /** As `l`, with a capital. */
  declare readonly L: Translate
  /** Writes numbers, amounts, dates and ordinals in the request's language. */
  declare readonly format: Format

  /** Renders a view, with no layout. Its name is relative to routes/, as in `page('_card.op', { post })`. */
  declare page: <Name extends string>(name: Name, data?: object) => Promise<Rendered<Name>>
  /** Renders a template that arrives at run time. It sees only `data`, runs no code, and has limits. */
  declare pageInline: (source: string, data?: unknown, options?: Pick<FillOptions, 'name' | 'limits'>) => Html

  /** @internal */
  readonly [VISIT]: Visit
  /** @internal Where the application whose file has this `web` is enabled. */
  declare readonly [MOUNT]: Mount | undefined

  constructor(visit: Visit) {
    this[VISIT] = visit
  }

  /** The request itself. Its body can be read once. */
  get request(): Request {
    const { currentRequest, method } = this[VISIT]
    if (method !== 'GET') refuseMalformed(currentRequest)
    return currentRequest
  }

  /** The method, as the client spelled it. */
  get method(): string {
    return this[VISIT].method
  }

  /** The path, decoded as Hono's `c.req.path` is. */
  get path(): string {
    return this[VISIT].context.req.path
  }

  /** The path that routes are matched against: with no prefix or suffix, and decoded but for `%/?#`. */
  get pathInfo(): string {
    return canonicalPath(pathOf(this[VISIT].uri))
  }

  /** What comes before each address of the app, or of the application whose file this is, or ''. */
  get prefix(): string {
    return this[VISIT].manifest.prefix ?? ''
  }

  /** What `link` puts after a path, or ''. */
  get suffix(): string {
    return this[VISIT].manifest.suffix ?? ''
  }

  /** The Worker's bindings. */
  get env(): Env {
    return this[VISIT].env
  }

  /** Hono's context. */
  get hono(): Context {
    return this[VISIT].share()
  }

  /** The response's headers. They are added to whatever the handler returns. */
  get headers(): Headers {
    return this.hono.res.headers
  }

  /** In a `_500` file, what went wrong. */
  get error(): Error | undefined {
    return this[VISIT].error
  }

  /** The query's values. A repeated name holds a list. */
  get query(): Readonly<Partial<Fields>> {
    const { kept, uri } = this[VISIT]
    return (kept.query ??= parseQuery(queryOf(uri)))
  }

  /** A model for each table in migrations/, on the `DB` binding. */
  get models(): Models {
    const { kept, manifest } = this[VISIT]
    return (kept.models ??= manifest.models?.(this.env, this) ?? {}) as Models
  }

  /** Sets the type of a result that is not itself a `Response`. Text is UTF-8 unless the type says otherwise. */
  contentType(type: string): void {
    this.headers.set('content-type', /^text\/[^;]*$/i.test(type) ? `${type}; charset=utf-8` : type)
  }

  /** A response that sends the client elsewhere. Return it. Pass a visitor's target through `safeTarget`. */
  redirect(location: string | URL, status: 301 | 302 | 303 | 307 | 308 = 302): Response {
    return new Response(null, { status, headers: { location: encodeReserved(String(location)) } })
  }

  /** The nearest `_404` page. Return it. */
  notFound(): Promise<Response> {
    return notFound(this[VISIT])
  }

  /** Lets work go on after the response has been sent. If it fails, that is logged. */
  waitUntil(work: Promise<unknown>): void {
    const visit = this[VISIT]
    const logged = Promise.resolve(work).catch((error: unknown) => visit.log(error))
    visit.executionContext?.waitUntil(logged)
  }
}

/** A group of the members that `Web` only declares. */
export type Members<Name extends keyof Web> = Pick<Web, Name> & ThisType<Web>

export function addMembers(...groups: object[]): void {
  for (const group of groups) Object.defineProperties(Web.prototype, Object.getOwnPropertyDescriptors(group))
}

export function visitOf(web: object): Visit {
  return (web as Web)[VISIT]
}
