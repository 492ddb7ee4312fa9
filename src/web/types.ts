import type { Html } from '../html/html.ts'
import type { reparse } from '../router/reply.ts'
import type { Values } from '../router/template/expand.ts'
import type { Params } from '../router/template/types.ts'
import type { Eventual } from './eventual.ts'
import type { Web } from './web.ts'

/** Each route's `params` and, for a template, what its `link` takes. `rotas build` fills this in. */
export interface Routes {}

/** The Worker's bindings. It extends `Cloudflare.Env`, which `wrangler types` writes, or add to it yourself. */
export interface Env {}

/** A signed-in visitor, as `_identity.ts` gives one. Add your own fields by declaration merging. */
export interface User {
  id: string | number
  name?: string
  /** The language that this user prefers, as a tag such as 'fr'. */
  language?: string | null
  /** The locks that this user may pass. */
  keys: readonly string[]
}

/** The `settings` of rotas.config.ts. Give them types by declaration merging. */
export interface Settings {
  readonly [name: string]: unknown
}

/** The default export of `_identity.ts`: who is making this request, if anyone. */
export type Identity = (web: Web) => Eventual<User | null | undefined>

type ParamsOf<Address extends string> = Address extends keyof Routes
  ? Routes[Address] extends { params: infer Captured }
    ? Captured
    : never
  : string extends Address
    ? Record<string, unknown>
    : Params<Address>

/** A `Response`; a string; `Html`; data, for the view or as JSON; bytes or a stream; or `reparse`. */
export type Result = object | string | typeof reparse | null | undefined | void

/** A route's handler. Give it the route's URI template, as in `Handler<'/post/{id}'>`, to type `web.params`. */
export type Handler<Address extends string = string> = (
  web: Web<ParamsOf<Address>>,
) => Result | Promise<Result>

export type LinkAddress = keyof Routes extends never
  ? string
  : { [Address in keyof Routes]: Routes[Address] extends { link: object } ? Address : never }[keyof Routes] &
      string

export type LinkParams<Address extends string> = Address extends keyof Routes
  ? Routes[Address] extends { link: infer Needed }
    ? Partial<Needed> extends Needed
      ? [params?: Needed & Values]
      : [params: Needed & Values]
    : never
  : [params?: Values]

type TextExtension = 'json' | 'webmanifest' | 'js' | 'css' | 'txt' | 'md' | 'csv' | 'ics'

/** What `web.page` gives for a name: `Html`, unless the view is not markup. */
export type Rendered<Name extends string> = Name extends `${string}.${TextExtension}${'' | '.op' | '.html'}`
  ? string
  : Html
