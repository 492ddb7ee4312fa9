// Orbit's single-file style. It fills in, at run time, the manifest that the build would emit.
import type { MiddlewareHandler } from 'hono'
import type { Mapper } from '../model/mapper.ts'
import { luaPath } from '../router/lua/lua.ts'
import type { Matcher } from '../router/matcher.ts'
import { assemble } from '../router/table/assemble.ts'
import { templateMatcher } from '../router/template/template.ts'
import type { Params } from '../router/template/types.ts'
import { createApp } from './app.ts'
import { stripPrefix, stripSuffix } from './base.ts'
import type { Config } from './config.ts'
import { hono } from './context.ts'
import { explainErrors } from './development.ts'
import type { Manifest, Page } from './manifest.ts'
import { cookieMembers } from './members/cookies.ts'
import { inputMembers } from './members/input.ts'
import { linkMembers } from './members/links.ts'
import { siteMembers } from './members/site.ts'
import { staticMembers } from './members/static.ts'
import { userMembers } from './members/user.ts'
import { unreadRequest } from './mount.ts'
import type { Env, Result } from './types.ts'
import { addMembers, visitOf, type Web } from './web.ts'

/** Wrangler replaces this as it bundles. */
declare const process: { env: { NODE_ENV?: string } }

type Pattern = string | Matcher
type Answer = Result | Promise<Result>
type Fetch = (request: Request, env: never, ctx: never) => Response | Promise<Response>

/** A string comes first, as with its `match` method it would pass for a matcher. */
type CaptureOf<Given> = Given extends `${string}{${string}`
  ? Params<Given>
  : Given extends string
    ? string[]
    : Given extends Matcher<infer Capture>
      ? Capture
      : never

/** A handler gets `web`, and then each capture of a Lua pattern or else one record of params. */
type Dispatch = <const Given extends Pattern>(
  handler: (
    web: Web<CaptureOf<Given>>,
    ...captures: CaptureOf<Given> extends unknown[] ? string[] : [params: CaptureOf<Given>]
  ) => Answer,
  ...patterns: [Given, ...Given[]]
) => OrbitApp

/** An app in one file. A pattern is a URI template, a Lua pattern or a matcher, and the first to match wins. */
export interface OrbitApp {
  dispatchGet: Dispatch
  dispatchPost: Dispatch
  dispatchPut: Dispatch
  dispatchPatch: Dispatch
  dispatchDelete: Dispatch
  /** Serves the file of public/ that has the request's path. */
  dispatchStatic(...patterns: [Pattern, ...Pattern[]]): OrbitApp
  /** Hands requests of any method to a Worker's own `fetch` handler. */
  dispatchFetch(handler: Fetch, ...patterns: [Pattern, ...Pattern[]]): OrbitApp
  /** Adds Hono middleware around every request. */
  use(...middleware: MiddlewareHandler[]): OrbitApp
  /** Answers where no pattern matches. */
  notFound?: (web: Web) => Answer
  /** Answers for an error, which is `web.error`. */
  serverError?: (web: Web) => Answer
  /** Makes the models. Unless it has a `conn`, it uses the `DB` binding. */
  mapper?: Mapper
  model: Mapper['new']
  fetch(this: void, request: Request, env?: unknown, ctx?: unknown): Response | Promise<Response>
}

/** What marks a Lua pattern: a capture, a set, a quantifier or a class, and none of a template's braces. */
const LUA = /^[^{]*(?:[([*+]|%(?![\dA-F]{2}))[^{]*$/i

function matcherOf(pattern: Pattern): Matcher {
  if (typeof pattern !== 'string') return pattern
  return LUA.test(pattern) ? luaPath(pattern) : templateMatcher(pattern, false)
}

function pageOf(name: string, code: unknown): Page {
  return { folder: 0, loaded: { code: { [name]: code }, view: undefined } }
}

function isDevelopment({ url }: Request): boolean {
  try {
    return process.env.NODE_ENV === 'development' && /^https?:\/\/(?:localhost|127\.0\.0\.1)[:/]/.test(url)
  } catch {
    return false
  }
}

/** Makes an app with no routes/ folder and no build step. Register its handlers, and `export default` it. */
export function orbit(
  options: Pick<Config, 'prefix' | 'suffix' | 'limits'> & { mapper?: Mapper } = {},
): OrbitApp {
  addMembers(inputMembers, cookieMembers, linkMembers, staticMembers, siteMembers, userMembers)
  const { prefix, suffix, limits } = options
  const routes: (Page & { address: string; methods: string[] | undefined; matcher: Matcher })[] = []
  const middleware: MiddlewareHandler[] = []
  const models: Record<string, object> = {}
  let table: Manifest['table'] | undefined

  const add = (
    methods: string[] | undefined,
    handler: (web: Web, ...captures: never[]) => unknown,
    patterns: Pattern[],
  ): OrbitApp => {
    if (typeof handler !== 'function' || patterns.length === 0)
      throw new TypeError("Give the handler first and then its patterns, as in dispatchGet(index, '/')")
    for (const pattern of patterns) {
      const address = typeof pattern === 'string' ? pattern : '/*'
      const isLiteral = typeof pattern === 'string' && !pattern.includes('{') && !LUA.test(pattern)
      const call = (web: Web): unknown => handler(web, ...((isLiteral ? [] : [web.params].flat()) as never[]))
      routes.push({ ...pageOf('ALL', call), address, methods, matcher: matcherOf(pattern) })
    }
    table = undefined
    return app
  }
  const dispatch =
    (...methods: string[]): Dispatch =>
    (handler, ...patterns) =>
      add(methods, handler as () => unknown, patterns)

  const worker = createApp((request) => {
    const { notFound, serverError } = app
    const folder = {
      middleware: middleware.length > 0 ? [wrapping] : [],
      layouts: [],
      notFound: notFound && pageOf('default', notFound),
      error: serverError && pageOf('default', serverError),
    }
    const explain = isDevelopment(request) ? explainErrors() : undefined
    table ??= assemble(routes)
    return {
      hono,
      mayUpgrade: true,
      table,
      route: (index) => routes[index],
      folders: [folder],
      prefix,
      suffix,
      limits,
      fronts,
      models: () => models,
      explain,
    }
  })
  const wrapping = pageOf('default', middleware)
  const fronts = [...(prefix ? [stripPrefix] : []), ...(suffix ? [stripSuffix] : [])]

  const app: OrbitApp = {
    dispatchGet: dispatch('GET', 'HEAD'),
    dispatchPost: dispatch('POST'),
    dispatchPut: dispatch('PUT'),
    dispatchPatch: dispatch('PATCH'),
    dispatchDelete: dispatch('DELETE'),
    dispatchStatic: (...patterns) => add(['GET', 'HEAD'], (web) => web.serveStatic(), patterns),
    dispatchFetch: (handler, ...patterns) =>
      add(
        undefined,
        async (web) =>
          handler(await unreadRequest(web), web.env as never, visitOf(web).executionContext as never),
        patterns,
      ),
    use(...added) {
      middleware.push(...added)
      return app
    },
    mapper: options.mapper,
    model(name, methods) {
      if (!app.mapper)
        throw new TypeError(
          "This app has no mapper; write orbit({ mapper: mapper() }), with mapper from 'rotas/model'",
        )
      return (models[name] = app.mapper.new(name, methods))
    },
    fetch(request, env, ctx) {
      if (app.mapper) app.mapper.conn ??= (env as { DB?: Mapper['conn'] } | undefined)?.DB
      return worker.fetch(request, env as Env, ctx as never)
    },
  }
  return app
}
