import type { Context } from 'hono'
import { type CookieOptions, parse, serialize } from 'hono/utils/cookie'
import type { FillOptions } from '../cosmo/compile.ts'
import type { Html } from '../html/html.ts'
import type { Models } from '../model/types.ts'
import { type Fields, parseQuery } from '../router/pairs.ts'
import type { Values } from '../router/template/expand.ts'
import { encodeReserved, queryOf } from '../router/uri.ts'
import { type Input, readBody } from './input.ts'
import { link } from './link.ts'
import type { Env, LinkAddress, LinkParams, Rendered } from './types.ts'
import type { Visit } from './visit.ts'

/** A request, and the response being made for it. */
export class Web<Params = Record<string, unknown>> {
  /** What the route captured, decoded. */
  params = {} as Params
  /** The status for a result that is not itself a `Response`. */
  status = 200
  // The build adds these two only to an app that calls them.
  /** Renders a view, with no layout. Its name is relative to routes/, as in `page('_card.op', { post })`. */
  declare page: <Name extends string>(name: Name, data?: object) => Promise<Rendered<Name>>
  /** Renders a template that arrives at run time. It sees only `data`, runs no code, and has limits. */
  declare pageInline: (source: string, data?: unknown, options?: Pick<FillOptions, 'name' | 'limits'>) => Html
  readonly #c: Context
  readonly #visit: Visit
  #query: Fields | undefined
  #input: Promise<Input> | undefined
  #cookies: Record<string, string> | undefined
  #models: object | undefined

  constructor(c: Context, visit: Visit) {
    this.#c = c
    this.#visit = visit
  }

  get request(): Request {
    return this.#c.req.raw
  }

  get method(): string {
    return this.#visit.method
  }

  /** The path, decoded as Hono's `c.req.path` is. */
  get path(): string {
    return this.#c.req.path
  }

  /** The Worker's bindings. */
  get env(): Env {
    return this.#c.env
  }

  /** Hono's context. */
  get hono(): Context {
    return this.#visit.share()
  }

  /** The response's headers. They are added to whatever the handler returns. */
  get headers(): Headers {
    return this.hono.res.headers
  }

  /** In a `_500` file, what went wrong. */
  get error(): Error | undefined {
    return this.#c.error
  }

  /** The query's values. A repeated name holds a list. */
  get query(): Readonly<Partial<Fields>> {
    return (this.#query ??= parseQuery(queryOf(this.#visit.uri)))
  }

  get cookies(): Readonly<Record<string, string | undefined>> {
    return (this.#cookies ??= parse(this.request.headers.get('cookie') ?? ''))
  }

  /** A model for each table in migrations/, on the `DB` binding. */
  get models(): Models {
    return (this.#models ??= this.#visit.manifest.models?.(this) ?? {}) as Models
  }

  /** The fields of the form or JSON body, with the query's on top. A malformed body gives 400. */
  input(): Promise<Input> {
    return (this.#input ??= readBody(this.#c.req).then((body) =>
      Object.assign(Object.create(null), body, this.query),
    ))
  }

  /** Sets a cookie: by default for the whole site, HttpOnly, SameSite=Lax, and Secure over HTTPS. */
  setCookie(name: string, value: string, options?: CookieOptions): void {
    const secure = this.request.url.startsWith('https:')
    const all = { path: '/', httpOnly: true, sameSite: 'Lax', secure, ...options } as CookieOptions
    this.headers.append('set-cookie', serialize(name, value, all))
  }

  deleteCookie(name: string, options?: CookieOptions): void {
    this.setCookie(name, '', { ...options, maxAge: 0 })
  }

  /** A response that sends the client elsewhere. Return it. */
  redirect(location: string | URL, status: 301 | 302 | 303 | 307 | 308 = 302): Response {
    return new Response(null, { status, headers: { location: encodeReserved(String(location)) } })
  }

  /** The nearest `_404` page. Return it. */
  notFound(): Promise<Response> {
    return this.#visit.notFound()
  }

  /** The URL of a route, as in `link('/post/{id}', { id })`. Other values go in the query. */
  link<Address extends LinkAddress>(address: Address, ...[params]: LinkParams<Address>): string {
    return link(address, params as Values | undefined)
  }
}
