import type { Matcher } from './matcher.ts'
import { regexp, type RegExpCapture } from './regexp.ts'
import { serve } from './serve.ts'
import { assemble } from './table/assemble.ts'
import { capture, type Hit, last } from './table/find.ts'
import type { Table } from './table/table.ts'
import { template } from './template/template.ts'
import type { Params } from './template/types.ts'

/** Declared as a method, so that a function may give `env` and `ctx` their real types. */
interface Callable<Capture, Context> {
  call(this: Context, capture: Capture, request: Request, env: unknown, ctx: unknown): unknown
}

/** A registered function. When the instance is served, `this` is the instance and the request comes second. */
type RouteFunction<Capture, Context = unknown> = Callable<Capture, Context>['call']

/** A function as a lookup gives it back. Its caller decides what to pass. */
type Found = (...args: unknown[]) => unknown

type Method = 'ALL' | 'DELETE' | 'GET' | 'HEAD' | 'OPTIONS' | 'PATCH' | 'POST' | 'PUT' | 'TRACE'
type WebDavMethod = 'COPY' | 'LOCK' | 'MKCOL' | 'MOVE' | 'PROPFIND' | 'PROPPATCH' | 'UNLOCK'

interface Dispatcher<Context> {
  /** The first function registered for this method and URI, and what its matcher captured. */
  (method: string, uri: string): [fn: Found, capture: unknown] | undefined
  /** Registers a function, with its params typed from the template's text. */
  on<Source extends string>(method: string, source: Source, fn: RouteFunction<Params<Source>, Context>): this
  /** Registers a function, which gets the groups of the regular expression. */
  on(method: string, expression: RegExp, fn: RouteFunction<RegExpCapture, Context>): this
  /** Registers a function, which gets whatever the matcher captures. */
  on<Capture>(method: string, matcher: AnyMatcher<Capture>, fn: RouteFunction<Capture, Context>): this
  /** Serves the instance: `export default { fetch: app.fetch }`. */
  fetch(this: void, request: Request, env?: unknown, ctx?: unknown): Promise<Response>
}

/** A function router. Register with `app.GET['/x/{id}'] = fn` or `app.on`, and look up with `app(method, uri)`. */
export type RotasApp<Context = unknown> = Context &
  Dispatcher<Context> & {
    readonly [M in Method | WebDavMethod]: Record<string, RouteFunction<Params<string>, Context>>
  }

interface Route {
  method: string
  methods: readonly string[]
  matcher: Matcher
  fn: Found
}

/** A matcher, or just its `match` function. */
type AnyMatcher<Capture = unknown> = Matcher<Capture> | Matcher<Capture>['match']

function matcherOf(given: RegExp | AnyMatcher): Matcher {
  if (given instanceof RegExp) return regexp(given)
  if (typeof given === 'function') return { match: given }
  if (typeof given?.match === 'function') return given
  throw new TypeError(
    'A matcher is a string, a RegExp, a function of the URI, or an object with such a match method',
  )
}

/** Lets an instance read from its context and still be a function with `call` and `bind`. */
function inherit(app: object, context: object): void {
  for (const key of ['name', 'length']) if (key in context) Reflect.deleteProperty(app, key)
  const prototype = new Proxy(Object.create(Function.prototype) as object, {
    has: (target, key) => key in context || key in target,
    get: (target, key, receiver) =>
      key in context && !(key in Object.prototype)
        ? Reflect.get(context, key)
        : Reflect.get(target, key, receiver),
  })
  Object.setPrototypeOf(app, prototype)
}

function create<Context extends object = object>(context?: Context): RotasApp<Context> {
  const methods = [...Rotas.httpMethods]
  const fromString = Rotas.matcher
  const routes: Route[] = []
  let compiled: { table: Table; byRank: Found[] } | undefined

  const compile = (): NonNullable<typeof compiled> => {
    const table = assemble(routes)
    return { table, byRank: table.entries.map(({ route }) => routes[route].fn) }
  }

  const app = (method: string, uri: string): [Found, unknown] | undefined => {
    const { table, byRank } = (compiled ??= compile())
    const params = capture(table, method, uri, 0)
    return params === undefined ? undefined : [byRank[last.rank], params]
  }

  const on = (method: string, given: string | RegExp | AnyMatcher, fn: Found): unknown => {
    if (method !== 'ALL' && !methods.includes(method)) {
      throw new RangeError(`${method} is not one of ${methods.join(', ')}; add it to Rotas.httpMethods first`)
    }
    if (typeof fn !== 'function') throw new TypeError(`A ${method} route needs a function, not ${typeof fn}`)
    const matcher = matcherOf(typeof given === 'string' ? fromString(given) : given)
    routes.push({ method, methods: method === 'ALL' ? methods : [method], matcher, fn })
    compiled = undefined
    return app
  }

  const fetch = (request: Request, env?: unknown, ctx?: unknown): Promise<Response> => {
    const isHead = (route: number): boolean => routes[route].method === 'HEAD'
    const call = ({ route, params }: Hit): unknown => routes[route].fn.call(app, params, request, env, ctx)
    return serve({ table: (compiled ??= compile()).table, isHead, call }, request)
  }

  const registrar = (method: string): object =>
    new Proxy(Object.create(null) as object, {
      set(_, key, fn: Found) {
        if (typeof key !== 'string' || key === '[object Object]') {
          throw new TypeError(
            `Only a string can be a key of app.${method}; use app.on('${method}', matcher, fn)`,
          )
        }
        on(method, key, fn)
        return true
      },
    })

  Object.assign(
    app,
    { on, fetch },
    Object.fromEntries([...methods, 'ALL'].map((name) => [name, registrar(name)])),
  )
  if (context) inherit(app, context)
  return app as unknown as RotasApp<Context>
}

/** Makes a function router, which inherits the properties of an optional context. */
export const Rotas: {
  <Context extends object = object>(context?: Context): RotasApp<Context>
  /** The methods of instances made from now on. Add WebDAV's here. */
  httpMethods: string[]
  /** What turns a string into a matcher, in instances made from now on. */
  matcher: (source: string) => AnyMatcher
} = /* @__PURE__ */ Object.assign(create, {
  httpMethods: ['DELETE', 'GET', 'HEAD', 'OPTIONS', 'PATCH', 'POST', 'PUT', 'TRACE'],
  matcher: template,
})
