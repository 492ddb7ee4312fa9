import { visitOf, type Web } from '../web.ts'
import { type Declared, isPersonalHeader, type Jar } from './inputs.ts'

/** A whole response does not depend on these, or the key already holds them. */
const HARMLESS = /^(?:host|range|if-(?:none-match|modified-since|range))$/
const READ_BY_ROTAS = /^(?:content-type|cache-control|vary)$/
const LISTINGS = ['entries', 'forEach', 'values', 'keys', Symbol.iterator]

type Method = (...args: unknown[]) => unknown

/** Notes what a handler, its view and its layouts read of the request, until it is stopped. */
export class Watch {
  /** Each input that was read and is not in the key, with whether the request had it. */
  readonly read = new Map<string, boolean>()
  readonly #declared: string[]
  readonly #undo: (() => void)[] = []

  constructor(web: Web<unknown>, declared: Declared, jar: Jar) {
    this.#declared = declared.inputs
    // An app that never names `cookies` is built without that member.
    if (jar.ignored.length > 0 && web.cookies) this.#watchCookies(web, jar.ignored)
    this.#watchRequest(web.request, jar)
    this.#standIn(visitOf(web).context.req)
    // Then no middleware has run, and any variable or header is the handler's own.
    if (!visitOf(web).isShared) return
    this.#watchVariables(web.hono)
    this.#watchResponse(web.headers)
  }

  stop(): void {
    for (const undo of this.#undo.splice(0)) undo()
  }

  #note(input: string, isPresent: boolean): void {
    if (!this.#declared.includes(input) && !this.read.get(input)) this.read.set(input, isPresent)
  }

  /** Puts a property in front of an object's own. These objects belong to one request. */
  #shadow(object: object, name: PropertyKey, descriptor: PropertyDescriptor): void {
    const own = Object.getOwnPropertyDescriptor(object, name)
    Object.defineProperty(object, name, { ...descriptor, configurable: true })
    this.#undo.push(() =>
      own ? Object.defineProperty(object, name, own) : Reflect.deleteProperty(object, name),
    )
  }

  #spy(object: object, name: PropertyKey, see: (argument: string, result: unknown) => void): void {
    const method = Reflect.get(object, name) as Method
    const value: Method = (...args) => {
      const result = method.apply(object, args)
      see(String(args[0]), result)
      return result
    }
    this.#shadow(object, name, { value })
  }

  #watchCookies(web: Web<unknown>, ignored: readonly string[]): void {
    const value = new Proxy(web.cookies, {
      get: (cookies, name) => {
        if (ignored.includes(name as string)) this.#note('an ignored cookie', true)
        return Reflect.get(cookies, name)
      },
      has: (cookies, name) => {
        if (ignored.includes(name as string)) this.#note('an ignored cookie', true)
        return name in cookies
      },
      ownKeys: (cookies) => {
        this.#note('an ignored cookie', true)
        return Reflect.ownKeys(cookies)
      },
    })
    this.#shadow(web, 'cookies', { value })
  }

  #watchRequest(request: Request, jar: Jar): void {
    const { headers } = request
    const see = (spelt: string, result: unknown): void => {
      const name = spelt.toLowerCase()
      // A request with credentials, or a cookie that is neither in the key nor ignored, never gets this far.
      if (name === 'cookie' && jar.ignored.length > 0) this.#note('an ignored cookie', true)
      else if (!isPersonalHeader(name) && !HARMLESS.test(name))
        this.#note(`header ${name}`, result !== null && result !== false)
    }
    this.#spy(headers, 'get', see)
    this.#spy(headers, 'has', see)
    for (const name of LISTINGS) this.#spy(headers, name, () => this.#note('every header', true))
    this.#spy(request, 'clone', () => this.#note('every header', true))
    const { cf } = request as { cf?: object }
    const get = (): object | undefined => {
      this.#note('request.cf', true)
      return cf
    }
    if (cf) this.#shadow(request, 'cf', { get })
  }

  /**
   * The runtime copies a request or its headers natively, where nothing can watch. So the handler gets a request
   * that natively holds only what is in the key, and whose methods lead to the real one.
   */
  #standIn(holder: { raw: Request }): void {
    const { raw } = holder
    const isKeyed = (name: string): boolean =>
      HARMLESS.test(name) || this.#declared.includes(`header ${name}`)
    const headers = [...Headers.prototype.entries.call(raw.headers)].filter(([name]) => isKeyed(name))
    const request = new Request(raw.url, { method: raw.method, headers, signal: raw.signal })
    const lead = (from: object, to: object, name: PropertyKey): void => {
      const get = (): unknown => {
        const value: unknown = Reflect.get(to, name)
        return typeof value === 'function' ? value.bind(to) : value
      }
      Object.defineProperty(from, name, { get })
    }
    for (const name of ['get', 'has', ...LISTINGS]) lead(request.headers, raw.headers, name)
    for (const name of ['clone', 'cf']) lead(request, raw, name)
    holder.raw = request
    this.#undo.push(() => (holder.raw = raw))
  }

  /** A request's id or nonce can also be had from the header that a middleware made of it. */
  #watchResponse(headers: Headers): void {
    const earlier = [...headers.keys()].filter((name) => !READ_BY_ROTAS.test(name))
    if (earlier.length === 0) return
    this.#spy(headers, 'get', (name) => {
      if (earlier.includes(name.toLowerCase())) this.#note(`the middleware's ${name}`, true)
    })
  }

  #watchVariables(c: Web['hono']): void {
    const own = new Set(['web'])
    const see = (name: string, value: unknown): void => {
      if (!own.has(name)) this.#note(`variable ${name}`, value !== undefined && value !== null)
    }
    const prototype = Object.getPrototypeOf(c) as object
    const get = (): object =>
      new Proxy(Reflect.get(prototype, 'var', c) as object, {
        get(variables, name) {
          const value: unknown = Reflect.get(variables, name)
          if (typeof name === 'string' && !(name in Object.prototype)) see(name, value)
          return value
        },
      })
    this.#spy(c, 'set', (name) => own.add(name))
    this.#spy(c, 'get', see)
    this.#shadow(c, 'var', { get })
  }
}
