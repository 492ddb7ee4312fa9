// The way of a request through a cached handler.
import { reparse } from '../../router/reply.ts'
import type { Route } from '../manifest.ts'
import type { Visit } from '../visit.ts'
import { visitOf, type Web } from '../web.ts'
import { answer, pass } from './answer.ts'
import { type Entry, type Fork, isFresh, type StoredPage } from './entry.ts'
import { dropOtherCaches, PRIVATE } from './headers.ts'
import { CREDENTIALS, declare, declaredKey, readInput, sortCookies, variantKey } from './inputs.ts'
import { ledgerOf } from './ledger.ts'
import { type CacheOptions, checkKeys, listOf, millisecondsOf } from './options.ts'
import { isCurrent } from './recent.ts'
import { type Lookup, type Outcome, render, respond, type Rules } from './render.ts'
import { load, memory } from './store.ts'
import { endTurn, isTaken, takeTurn, waiter } from './turns.ts'

/** Requests whose cached handler is running. Another that it calls or forwards to is part of its page. */
const running = new WeakSet<object>()

export type Wrapped = (web: Web<unknown>, ...others: unknown[]) => unknown

/** One call of `cache`. */
export interface Cached {
  handler: Wrapped
  wrapper: Wrapped
  rules: Rules
  /** What stands for it in the keys of each route that uses it. */
  ids: Map<Route, string>
}

/**
 * A URL may have several cached handlers: after `reparse`, or where a handler chooses among them. Only one
 * that a route exports can be named alike in every isolate, so any other shares nothing with them.
 */
function idOf({ wrapper, ids }: Cached, { manifest: { build }, routeNumber }: Visit, route: Route): string {
  let id = ids.get(route)
  if (id) return id
  const isExported = Object.entries(route.loaded?.code ?? {}).some(
    ([name, value]) =>
      ((value as { inner?: unknown } | undefined)?.inner ?? value) === wrapper &&
      ['GET', 'HEAD', 'ALL'].includes(name),
  )
  id = build && isExported ? `${build}/${routeNumber}` : crypto.randomUUID()
  ids.set(route, id)
  return id
}

export function rulesOf(options: CacheOptions<Web<unknown>>): Rules {
  checkKeys('options', options, ['ttl', 'tags', 'vary', 'ignoreCookies'])
  const { ttl, tags } = options
  if (typeof tags !== 'function') listOf('tags', tags)
  return { ...declare(options), milliseconds: millisecondsOf(ttl), tags }
}

async function inside<Result>(web: Web<unknown>, work: () => Promise<Result>): Promise<Result> {
  running.add(web)
  try {
    return await work()
  } finally {
    running.delete(web)
  }
}

async function bypass(web: Web<unknown>, handle: () => unknown, why: string): Promise<Outcome> {
  const response = await inside(web, () => respond(web, handle))
  return response === reparse ? reparse : pass(web, response, why)
}

function isFork(entry: Entry | undefined): entry is Fork {
  return entry !== undefined && 'inputs' in entry
}

function branchOf(web: Web<unknown>, key: string, { inputs }: Fork): string {
  return variantKey(key, inputs, (input) => readInput(web, input))
}

function hit(web: Web<unknown>, page: Entry): Response {
  if (visitOf(web).isShared) dropOtherCaches(web.headers)
  return answer(web, page as StoredPage)
}

/** Looks in both tiers, and renders the page unless another request is doing so. */
async function seek(lookup: Lookup): Promise<Outcome> {
  const { web, ledger, key } = lookup
  const wait = waiter()
  let place: string
  do {
    let entry = await load(web, ledger, (place = key))
    if (isFork(entry)) entry = await load(web, ledger, (place = branchOf(web, key, entry)))
    if (entry) return hit(web, entry)
  } while (isTaken(place) && (await wait(place)))

  takeTurn(place)
  let outcome: Outcome
  let isStorable = false
  try {
    ;[outcome, isStorable] = await inside(web, () => render(lookup))
  } finally {
    endTurn(place, isStorable)
  }
  return outcome
}

/** Why this request may not share a page with others, if that is plain before its cookies are read. */
function privacyOfRequest(web: Web<unknown>): string | undefined {
  const visit = visitOf(web)
  if (visit.isPersonal) return 'personal'
  const { headers } = web.request
  for (const name of CREDENTIALS) if (headers.has(name)) return name
  return visit.isShared && PRIVATE.test(web.headers.get('cache-control') ?? '') ? 'private' : undefined
}

/** A hit in memory is answered at once, with no promise and no I/O. */
export function servePage(web: Web<unknown>, cached: Cached, others: unknown[]): unknown {
  const { handler, rules } = cached
  const { method, route, site, variant } = visitOf(web)
  const handle = (): unknown => handler(web, ...others)
  if ((method !== 'GET' && method !== 'HEAD') || !route || running.has(web)) return handle()
  const why = privacyOfRequest(web)
  const jar = sortCookies(web.request.headers.get('cookie'), rules)
  if (why || !jar) return bypass(web, handle, why ?? 'cookie')

  const ledger = ledgerOf(web.env)
  const where = ` ${idOf(cached, visitOf(web), route)} ${web.request.url}\n${site}\n${variant}`
  const rest = `${where}\n${jar.varied}\n${declaredKey(web, rules.inputs, others)}`
  const now = Date.now()
  if (!isCurrent(web, ledger, now)) {
    return ledger.renew().then((isRenewed) => {
      if (!isRenewed) return bypass(web, handle, 'database unavailable')
      return seek({ web, rules, jar, ledger, key: ledger.id + rest, handle })
    })
  }
  const key = ledger.id + rest
  let entry = memory.get(key)
  if (isFork(entry)) entry = memory.get(branchOf(web, key, entry))
  if (entry && isFresh(entry, ledger, now)) return hit(web, entry)
  return seek({ web, rules, jar, ledger, key, handle })
}
