// A miss: run the handler, judge what it made, and keep it if anyone may see it.
import { reparse } from '../../router/reply.ts'
import type { Values } from '../../router/template/expand.ts'
import { pathOf, targetOf } from '../../router/uri.ts'
import { link } from '../link.ts'
import { visitOf, type Web } from '../web.ts'
import { answer, notStored, pass } from './answer.ts'
import { readWhole } from './body.ts'
import { digest, type Fork, type StoredPage } from './entry.ts'
import { dropOtherCaches, ownHeaders, privacyOf, REVALIDATE, varyOf } from './headers.ts'
import { type Declared, type Jar, readInput, variantKey } from './inputs.ts'
import type { Ledger } from './ledger.ts'
import { namesOf } from './names.ts'
import { type CacheOptions, listOf } from './options.ts'
import { readFromPrimary } from './primary.ts'
import { save } from './store.ts'
import { Watch } from './watch.ts'

/** A handler's options, checked. */
export interface Rules extends Declared {
  milliseconds: number
  tags: CacheOptions<Web<unknown>>['tags']
}

/** One request for a cached page. */
export interface Lookup {
  web: Web<unknown>
  rules: Rules
  jar: Jar
  ledger: Ledger
  /** All that is known to matter before the handler has run. */
  key: string
  handle(): unknown
}

export type Outcome = Response | typeof reparse

export async function respond(web: Web<unknown>, handle: () => unknown): Promise<Outcome> {
  const result = await handle()
  return result === reparse ? reparse : visitOf(web).respond(result)
}

function sharedHeaders(web: Web<unknown>): Headers {
  return visitOf(web).isShared ? web.headers : new Headers()
}

function refusalOf({ status, headers }: Response, shared: Headers): string | undefined {
  const isLasting = (status >= 200 && status < 300 && status !== 206) || status === 301 || status === 308
  if (!isLasting) return `status ${status}`
  if (headers.get('content-type')?.startsWith('text/event-stream')) return 'stream'
  // Nothing says whether such a body is encoded already, or is to be on its way out.
  if (headers.has('content-encoding') || shared.has('content-encoding')) return 'encoded'
  return privacyOf([headers, shared])
}

/** The path as it was asked for and as each of its route's addresses spells it, with a prefix and a suffix or without. */
function pathsOf(web: Web<unknown>): string[] {
  const { uri, route, manifest } = visitOf(web)
  const { prefix = '', suffix = '' } = manifest
  const linked = [route!.address, ...(route!.aliases ?? [])].flatMap((address) => {
    try {
      return link(address, web.params as Values)
    } catch {
      // The address is no template, or has other params.
      return []
    }
  })
  const paths = [uri, ...linked].map(pathOf).flatMap((path) => [path, path + suffix])
  return [...new Set([targetOf(web.request.url), ...paths, ...paths.map((path) => prefix + path)])]
}

/** Stores a page under what it was seen to depend on. */
function keep({ web, ledger, key }: Lookup, page: StoredPage, inputs: string[]): boolean {
  if (inputs.length === 0) return save(web, ledger, key, page)
  const { version, expires } = page
  const fork: Fork = { version, expires, names: [], body: new Uint8Array(), inputs }
  // A variable that was read was absent, whatever the handler has set since.
  const read = (input: string): unknown => (input.startsWith('header') ? readInput(web, input) : null)
  return save(web, ledger, variantKey(key, inputs, read), page) && save(web, ledger, key, fork)
}

/** Gives the response, and whether a page like it can be stored. */
export async function render(lookup: Lookup): Promise<[Outcome, isStorable: boolean]> {
  const { web, rules, ledger } = lookup
  const visit = visitOf(web)
  const { variant } = visit
  // Taken first, so that any invalidation that this render may have missed has a later version.
  const { version } = ledger
  const expires = Date.now() + rules.milliseconds
  const before = new Headers(sharedHeaders(web))
  readFromPrimary(web)

  const watch = new Watch(web, rules, lookup.jar)
  let response: Outcome
  let body: Awaited<ReturnType<typeof readWhole>>
  try {
    response = await respond(web, lookup.handle)
    if (response === reparse) return [reparse, false]
    const refusal = refusalOf(response, sharedHeaders(web))
    if (refusal) return [pass(web, response, refusal), false]
    body = await readWhole(response.body)
  } finally {
    watch.stop()
  }
  if (body instanceof ReadableStream) return [pass(web, response, 'too large or too slow', body), false]

  const after = sharedHeaders(web)
  const varied = varyOf([response.headers, after]).map((name) => `header ${name}`)
  const [undeclared] =
    [...watch.read].find(([input, isPresent]) => isPresent && !varied.includes(input)) ?? []
  const refusal =
    (visit.isPersonal || visit.variant !== variant ? 'personal' : undefined) ??
    privacyOf([response.headers, after]) ??
    (undeclared && `reads ${undeclared}`) ??
    (web.method === 'HEAD' && body.length === 0 ? 'HEAD' : undefined)
  if (refusal) return [pass(web, response, refusal, response.body && new Response(body).body), false]

  const tags = listOf('tags', typeof rules.tags === 'function' ? await rules.tags(web) : rules.tags)
  const { headers, edits } = ownHeaders(before, after, response.headers)
  headers.etag ??= `"${await digest(body)}"`
  if (visit.choice?.isUsed) headers['content-language'] ??= visit.choice.tag
  headers['cache-control'] = REVALIDATE
  headers['cache-status'] = 'Rotas; hit'
  const names = namesOf(visit.site, [...pathsOf(web), ...tags])
  const page: StoredPage = { version, expires, names, status: response.status, headers, edits, body }

  const inputs = [...new Set([...varied, ...watch.read.keys()])].filter(
    (each) => !rules.inputs.includes(each),
  )
  // A handler may leave something out for HEAD.
  const isStored = web.method === 'GET' && keep(lookup, page, inputs.sort())
  const status = isStored ? 'Rotas; fwd=miss; stored' : notStored(web.method === 'GET' ? 'outdated' : 'HEAD')
  // The first visitor's answer is made as every later one is, from the middleware's headers and the page.
  for (const [name] of edits) after.set(name, before.get(name)!)
  dropOtherCaches(after)
  return [answer(web, page, { ...headers, 'cache-status': status }), true]
}
