import type { Web } from '../web.ts'

/** How long something is kept, and what invalidates it. */
export interface ValueOptions {
  /** In seconds. The default is 300. */
  ttl?: number
  /** Invalidating any of these invalidates it. */
  tags?: readonly string[]
}

/** How a handler's pages are kept. */
export interface CacheOptions<Request = Web> extends Pick<ValueOptions, 'ttl'> {
  /** Invalidating any of these invalidates the page, as its own path always does. */
  tags?: readonly string[] | ((web: Request) => readonly string[] | Promise<readonly string[]>)
  /** What the page depends on beside its URL. Each set of values has a page of its own. */
  vary?: {
    headers?: readonly string[]
    cookies?: readonly string[]
    /** What middleware has set with `c.set`. The values must be plain data. */
    variables?: readonly string[]
  }
  /** Cookies that mean nothing to the page, as in `['_ga*']`. Any other keeps its visitor from the cache. */
  ignoreCookies?: readonly string[]
}

const DEFAULT_SECONDS = 300
const MOST_SECONDS = 365 * 24 * 60 * 60

export function millisecondsOf(ttl: unknown = DEFAULT_SECONDS): number {
  if (typeof ttl === 'number' && ttl > 0 && ttl <= MOST_SECONDS) return ttl * 1000
  throw new RangeError(
    `The cache's ttl is ${ttl}; give a number of seconds above 0 and up to ${MOST_SECONDS}`,
  )
}

export function listOf(option: string, list: unknown = []): string[] {
  if (Array.isArray(list) && list.every((item) => typeof item === 'string' && item !== '')) return list
  throw new TypeError(`The cache's ${option} must be a list of strings, none of them empty`)
}

/** A misspelt option would leave a page out of an invalidation, with nothing to show for it. */
export function checkKeys(what: string, options: unknown, known: string[]): void {
  const isRecord = typeof options === 'object' && options !== null && !Array.isArray(options)
  const stray = isRecord ? Object.keys(options).find((key) => !known.includes(key)) : JSON.stringify(options)
  if (stray !== undefined)
    throw new TypeError(`The cache's ${what} cannot hold ${stray}; give an object with ${known.join(', ')}`)
}
