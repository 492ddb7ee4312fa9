// The responses that leave the cache.
import { editable, owned } from '../headers.ts'
import { visitOf, type Web } from '../web.ts'
import type { StoredPage } from './entry.ts'
import { dropOtherCaches, PRIVATE, REVALIDATE, varyOf } from './headers.ts'

type Fields = Record<string, string>

function isUnchanged(asked: Headers, { etag, 'last-modified': modified }: Fields): boolean {
  const tags = asked.get('if-none-match')
  if (tags === null)
    return modified !== undefined && Date.parse(modified) <= Date.parse(asked.get('if-modified-since') ?? '')
  // The comparison is weak, since a proxy that compresses marks the tag so.
  const opaque = etag.replace(/^W\//, '')
  return tags === '*' || tags === etag || (tags.match(/"[^"]*"/g)?.includes(opaque as never) ?? false)
}

/** The answer to one range of bytes. For several, or a malformed one, the whole page is a right answer. */
function partOf(
  asked: Headers,
  range: string,
  headers: Fields,
  body: StoredPage['body'],
): Response | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(range) ?? []
  const condition = asked.get('if-range')
  if (!(first || last) || (first && last && Number(last) < Number(first))) return undefined
  if (condition !== null && (condition !== headers.etag || condition.startsWith('W/'))) return undefined
  const { length } = body
  const start = first ? Number(first) : Math.max(0, length - Number(last))
  const end = first && last ? Math.min(length, Number(last) + 1) : length
  const span = start < length ? `${start}-${end - 1}` : '*'
  return new Response(start < length ? body.subarray(start, end) : null, {
    status: start < length ? 206 : 416,
    headers: { ...headers, 'content-range': `bytes ${span}/${length}` },
  })
}

/** Does to this request's middleware headers what the handler did to those of the first. */
function replay(shared: Headers, { edits }: StoredPage, headers: Fields): Fields {
  for (const [name, value] of edits) {
    if (value === undefined) shared.delete(name)
    else shared.append(name, value)
  }
  if (!headers.vary || !shared.has('vary')) return headers
  return { ...headers, vary: varyOf([shared, new Headers({ vary: headers.vary })]).join(', ') }
}

/** A stored page, or the 304 or the part of it that was asked for. */
export function answer(web: Web<unknown>, page: StoredPage, own = page.headers): Response {
  const { status, body } = page
  const isEdited = page.edits.length > 0 || (own.vary !== undefined && visitOf(web).isShared)
  const headers = isEdited ? replay(web.headers, page, own) : own
  if (status === 200) {
    const asked = web.request.headers
    if (isUnchanged(asked, headers)) {
      const { 'content-type': _type, ...others } = headers
      return new Response(null, { status: 304, headers: others })
    }
    const range = asked.get('range')
    const part = range !== null && web.method === 'GET' && partOf(asked, range, headers, body)
    if (part) return part
  }
  return owned(new Response(status === 204 || status === 205 ? null : body, { status, headers }))
}

/** RFC 9211's account of a response that the cache did not keep. */
export function notStored(why: string): string {
  return `Rotas; fwd=bypass; detail="${why.replace(/[^ !#-[\]-~]/g, '?').slice(0, 100)}"`
}

/** A response that is not kept here, made so that nothing in front keeps it either. */
export function pass(
  web: Web<unknown>,
  response: Response,
  why: string,
  body?: ReadableStream | null,
): Response {
  if (response.status === 101) return response
  const copy = body === undefined ? editable(response) : new Response(body, response)
  const shared = visitOf(web).isShared ? web.headers : undefined
  const control = copy.headers.get('cache-control') ?? shared?.get('cache-control') ?? ''
  const isStricter = /\bno-store\b/i.test(control) || (why === 'private' && PRIVATE.test(control))
  copy.headers.set('cache-control', isStricter ? control : REVALIDATE)
  copy.headers.set('cache-status', notStored(why))
  dropOtherCaches(copy.headers)
  if (shared) dropOtherCaches(shared)
  return copy
}
