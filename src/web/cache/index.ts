import type { Eventual } from '../eventual.ts'
import type { Result } from '../types.ts'
import type { Web } from '../web.ts'
import type { Caller } from './caller.ts'
import { invalidate, nuke } from './invalidate.ts'
import type { CacheOptions, ValueOptions } from './options.ts'
import { type Cached, rulesOf, servePage, type Wrapped } from './pages.ts'
import { get, set } from './values.ts'

export type { CacheOptions } from './options.ts'

type Answer = Eventual<Result>

interface Cache {
  /** Keeps a handler's answers to GET, with its view and layouts, unless they are for one visitor only. */
  <Params = Record<string, unknown>, Others extends unknown[] = []>(
    handler: (web: Web<Params>, ...others: Others) => Answer,
    options?: CacheOptions<Web<Params>>,
  ): (web: Web<Params>, ...others: Others) => Answer
  /** The value that `set` stored, or `undefined`. */
  get<Value = unknown>(web: Caller, key: string): Promise<Value | undefined>
  /** Stores a value as JSON. */
  set(web: Caller, key: string, value: unknown, options?: ValueOptions): Promise<void>
  /** Drops what has any of these paths, tags or keys: at once for this client, within 5 seconds for all. */
  invalidate(web: Caller, ...names: (string | readonly string[])[]): Promise<void>
  /** Drops every page and value of the site, as promptly as `invalidate`. */
  nuke(web: Caller): Promise<void>
}

function wrap(handler: Wrapped, options: CacheOptions<Web<unknown>> = {}): Wrapped {
  if (typeof handler !== 'function')
    throw new TypeError('cache takes the handler first, as in cache((web) => ..., { ttl: 60 })')
  const wrapper: Wrapped = (web, ...others) => servePage(web, cached, others)
  const cached: Cached = { handler, wrapper, rules: rulesOf(options), ids: new Map() }
  // What describes the handler, such as its schemas, describes this too.
  return Object.assign(wrapper, handler)
}

/** The page cache. Wrap a handler in it, as in `export const GET = cache(handler, { ttl: 60 })`. */
export const cache = Object.assign(wrap, { get, set, invalidate, nuke }) as unknown as Cache
