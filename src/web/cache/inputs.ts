// An input is a part of a request that a page may depend on, named as `header origin` or `variable theme`.
import { isRecord } from '../../html/record.ts'
import { LANGUAGE_COOKIE } from '../languages/cookie.ts'
import { visitOf, type Web } from '../web.ts'
import { type CacheOptions, checkKeys, listOf } from './options.ts'

/** A client that has just invalidated something carries this for longer than the bound. */
export const WRITER_COOKIE = 'rotas_wrote'
/** Those of Rotas and of Cloudflare's own network, which say nothing to an app. The language is in every key. */
const NEUTRAL_COOKIES = [
  WRITER_COOKIE,
  'rotas_bookmark',
  LANGUAGE_COOKIE,
  '__cf_bm',
  '_cfuvid',
  'cf_clearance',
]
export const CREDENTIALS = ['authorization', 'x-api-key', 'cf-access-jwt-assertion']
export const HEADER_NAME = /^[\w!#$%&'+.^`|~-]+$/

/** What a handler has declared. */
export interface Declared {
  /** Headers and variables. */
  inputs: string[]
  cookies: string[]
  ignored: string[]
}

/** A request's cookies, sorted by what was declared. */
export interface Jar {
  /** Those that the page varies by, as they were sent. */
  varied: string
  /** The names of those that are in no key. */
  ignored: readonly string[]
}

const EMPTY_JAR: Jar = { varied: '', ignored: [] }

export function isPersonalHeader(name: string): boolean {
  return name === 'cookie' || CREDENTIALS.includes(name)
}

export function declare({
  vary = {},
  ignoreCookies,
}: Pick<CacheOptions, 'vary' | 'ignoreCookies'>): Declared {
  checkKeys('vary', vary, ['headers', 'cookies', 'variables'])
  const headers = listOf('vary.headers', vary.headers).map((name) => name.toLowerCase())
  const wrong = headers.find((name) => isPersonalHeader(name) || !HEADER_NAME.test(name))
  if (wrong) {
    throw new TypeError(
      `A cached page cannot vary by the header ${wrong}; name one that visitors share, or use vary.cookies`,
    )
  }
  return {
    inputs: [
      ...headers.map((name) => `header ${name}`),
      ...listOf('vary.variables', vary.variables).map((name) => `variable ${name}`),
    ],
    cookies: listOf('vary.cookies', vary.cookies),
    ignored: [...NEUTRAL_COOKIES, ...listOf('ignoreCookies', ignoreCookies)],
  }
}

function matches(name: string, pattern: string): boolean {
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern
}

/** Gives nothing if a cookie was not declared, since it may say who the visitor is. */
export function sortCookies(header: string | null, declared: Declared): Jar | undefined {
  if (!header) return EMPTY_JAR
  let varied = ''
  const ignored: string[] = []
  for (const piece of header.split(';')) {
    const pair = piece.trim()
    const name = pair.split('=', 1)[0].trim()
    if (declared.cookies.includes(name)) varied += `${pair};`
    else if (declared.ignored.some((pattern) => matches(name, pattern))) ignored.push(name)
    else if (pair) return undefined
  }
  return { varied, ignored }
}

/** JSON shows a Map, a function or a private field as nothing, which would give unlike values one key. */
function plain(input: string, value: unknown): unknown {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value)
  const isPlain = isObject ? isRecord(value) : typeof value !== 'function' && typeof value !== 'symbol'
  if (!isPlain) throw new TypeError(`A cached page cannot vary by the ${input}; set it to plain data`)
  return typeof value === 'bigint' ? `${value}n` : value
}

/** An input's value, or null if the request lacks it. */
export function readInput(web: Web<unknown>, input: string): unknown {
  const name = input.slice(input.indexOf(' ') + 1)
  if (input.startsWith('header')) return web.request.headers.get(name)
  return (visitOf(web).isShared ? web.hono.get(name) : null) ?? null
}

function spell(input: string, value: unknown): string {
  return `${JSON.stringify(value, (_, each) => plain(input, each))},`
}

/** The part of a key made by the declared inputs, and by whatever a wrapper passes the handler after `web`. */
export function declaredKey(web: Web<unknown>, inputs: string[], others: unknown[]): string {
  let key = others.length > 0 ? spell("handler's second argument", others) : ''
  for (const input of inputs) key += spell(input, readInput(web, input))
  return key
}

/** The key of a variant. A variable that was not declared is stored only as absent, so any value will do. */
export function variantKey(key: string, inputs: string[], read: (input: string) => unknown): string {
  const values = inputs.map((input) => (input.startsWith('header') ? read(input) : read(input) !== null))
  return `${key}\n${JSON.stringify([inputs, values])}`
}
