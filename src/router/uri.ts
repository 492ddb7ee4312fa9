import { encodeComponent } from '../html/percent.ts'

const HEX = '[\\da-f]'
const MORE = `%[89ab]${HEX}`
const CHARACTER =
  `%[0-7]${HEX}|%(?:c[2-9a-f]|d${HEX})${MORE}|%(?:e0%[ab]${HEX}|ed%[89]${HEX}|e[1-9a-cef]${MORE})${MORE}|` +
  `%(?:f0%[9ab]${HEX}|f4%8${HEX}|f[1-3]${MORE})${MORE}${MORE}`
const BYTE = `(?:%${HEX}{2})`
const MALFORMED = `%[cd]${HEX}${BYTE}?|%e${HEX}${BYTE}{0,2}|%f[0-4]${BYTE}{0,3}|%+(?!${HEX}{2})|%`

/**
 * One escaped UTF-8 character (group 1), or a malformed sequence. Telling them apart here spares
 * an exception, which costs microseconds, for each of what may be thousands of bad escapes.
 */
export const ESCAPE = /* @__PURE__ */ new RegExp(`(${CHARACTER})|${MALFORMED}`, 'gi')

/** Decodes escapes once. A malformed one stays as typed. */
export function decode(text: string): string {
  if (!text.includes('%')) return text
  try {
    return decodeURIComponent(text)
  } catch {
    return text.replace(ESCAPE, (typed, valid?: string) => (valid ? decodeURIComponent(valid) : typed))
  }
}

/** The one spelling that all equal paths share: everything decoded but `%`, `/`, `?` and `#`. */
export function canonicalPath(path: string): string {
  return path.replace(ESCAPE, (typed, valid?: string) => {
    if (!valid) return typed.replaceAll('%', '%25')
    const character = decodeURIComponent(valid)
    return '%/?#'.includes(character) ? valid.toUpperCase() : character
  })
}

/** The canonical spelling of text in a pattern or a glob, where `?` and `#` are characters of the path. */
export function canonicalLiteral(text: string): string {
  return canonicalPath(text.replace(/[?#]/g, encodeURIComponent))
}

/** A URI with its path in the canonical spelling, and the rest as it was. */
export function canonicalUri(uri: string): string {
  if (!uri.includes('%')) return uri
  const path = pathOf(uri)
  return canonicalPath(path) + uri.slice(path.length)
}

/** What comes before the query and the fragment. */
export function pathOf(uri: string): string {
  const end = uri.search(/[?#]/)
  return end < 0 ? uri : uri.slice(0, end)
}

/** What lies between `?` and the fragment. */
export function queryOf(uri: string): string {
  return /^[^?#]*\?([^#]*)/.exec(uri)?.[1] ?? ''
}

/** An absolute URL without its scheme and host. */
export function targetOf(url: string): string {
  return url.slice(url.indexOf('/', url.indexOf('//') + 2))
}

/** Escapes what may not stand in a URI at all. Delimiters and existing escapes are kept. */
export function encodeReserved(text: string): string {
  return text.replace(/[^\w!#-/:;=?@[\]~]+|%(?![\da-f]{2})/gi, encodeComponent)
}

/** Refuses a built link that a browser would resolve to another path or another host. */
export function checkLink(link: string, source: string): string {
  if (/^\/\/|\/(?:\.|%2e){1,2}(?:\/|$)/i.test(pathOf(link))) {
    throw new RangeError(`${source} cannot link to ${link}: a browser would resolve it to another address`)
  }
  return link
}
