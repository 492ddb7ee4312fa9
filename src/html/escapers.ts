// One function for each place in a document where a value can stand. context/slot.ts chooses among them.
import { escape } from './escape.ts'
import { type Html, isHtml, Raw } from './html.ts'
import { encodeComponent } from './percent.ts'

/** A value that has been given its text. */
export type Printable = string | Html

const UNSAFE_URL = 'about:invalid#unsafe'
const SCHEME = /^[^/?#]*:/
const SAFE_SCHEME = /^\s*(?:https?:|mailto:|tel:|sms:|ftp:|data:image\/(?:png|gif|jpeg|webp|avif)[;,])/i
const NOT_IN_URL = /[^\w!#$%&*+,\-./:;=?@[\]~]/
const CHARACTERS: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }

/** Elements that change how their content is read, or that load or run something. */
const ACTIVE_ELEMENT =
  /(?:^|:)(?:script|style|title|textarea|xmp|plaintext|no(?:script|embed|frames)|i?frame|object|embed|base|link|meta|svg|math|animate|set)$/i

const CSS_FUNCTION = /\b(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|calc|min|max|clamp|var)\(([^()]*)\)/gi

function reference(character: string): string {
  return `&#${character.codePointAt(0)};`
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}

/** The characters that a value stands for: `Html` has been escaped once already. */
function unescaped(value: Printable): string {
  if (typeof value === 'string') return value
  return String(value).replace(/&(amp|lt|gt|quot|#39);/g, (_, name: string) => CHARACTERS[name])
}

export function inText(value: Printable): string {
  return typeof value === 'string' ? escape(value) : value.toString()
}

/** XML has no way to write most control characters, and one of them makes a whole feed unreadable. */
export function inXml(value: Printable): string {
  // oxlint-disable-next-line no-control-regex -- they are what is being removed
  return String(value).replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, '')
}

export function inCdata(value: Printable): string {
  // A bracket or > at either end could join with what stands beside the value.
  return String(value).replace(/\]\]>|^\]?>|\]$/g, (found) =>
    found === ']' ? ']]]><![CDATA[' : `${found.slice(0, -1)}]]><![CDATA[>`,
  )
}

/** A quoted attribute, a title or a textarea. `Html` keeps its entities, but cannot end the place. */
export function inAttribute(value: Printable): string {
  return typeof value === 'string' ? escape(value) : String(value).replace(/["'<>]/g, escape)
}

export function inUnquoted(value: Printable): string {
  return inAttribute(value).replace(/[\t\n\f\r =`]/g, reference)
}

/** With nothing after its `=`, an attribute would take the next one as its value. */
export function asUnquoted(value: Printable): string {
  return inUnquoted(value) || '""'
}

export function inComment(value: Printable): string {
  return inAttribute(value).replace(/[-!]/g, reference)
}

/** Between attributes, text can give names such as `checked`, but never a value. */
export function inTag(value: Printable): string {
  return value instanceof Raw ? String(value) : inAttribute(value).replace(/[/=`]/g, reference)
}

export function inName(value: Printable): string {
  return inUnquoted(value).replace(/[!/?]/g, reference)
}

export function asTagName(value: Printable): string {
  const name = inName(value)
  if (ACTIVE_ELEMENT.test(name)) throw new TypeError(`a value cannot name a <${name}>; write the tag itself`)
  return name
}

/** Where a URL's scheme may stand. One that could run code is replaced. */
export function asUrl(value: Printable): string {
  const url = unescaped(value)
  return SCHEME.test(url) && !SAFE_SCHEME.test(url) ? UNSAFE_URL : inPath(url.trim())
}

export function asUrls(value: Printable): string {
  const urls = unescaped(value)
  const isUnsafe = urls.split(/(?<!;base64),|;(?!base64,)/).some((url) => asUrl(url) === UNSAFE_URL)
  return isUnsafe ? UNSAFE_URL : urls
}

/** Encodes what may not stand in a URL. Delimiters and escapes are kept. */
export function inPath(value: Printable): string {
  const path = unescaped(value)
  return NOT_IN_URL.test(path)
    ? path.replace(new RegExp(`${NOT_IN_URL.source}+`, 'g'), encodeComponent)
    : path
}

/** After a lone `/`, a second one would make the value a host. */
export function afterRoot(value: Printable): string {
  return inPath(value).replace(/^\//, '%2F')
}

export function inQuery(value: Printable): string {
  const text = unescaped(value)
  return /[^\w.~-]/.test(text) ? encodeComponent(text) : text
}

/** Code for a script or a style element, with nothing in it that could end the element. */
export function asElementCode(code: string): string {
  return code.replace(/<\/(?=script|style)/gi, '<\\/').replace(/<!--/g, '\\u003c!--')
}

/** Any value as a JavaScript literal, which is also JSON. */
export function asScript(value: unknown): string {
  if (value instanceof Raw) return asElementCode(String(value))
  const json =
    typeof value === 'bigint' ? String(value) : JSON.stringify(isHtml(value) ? String(value) : value)
  // The space keeps x-$n from becoming x--1.
  return json?.replace(/[&'<>`\u2028\u2029]/g, unicodeEscape).replace(/^-/, ' -') ?? 'null'
}

/** Inside any kind of JavaScript string, or a comment. */
export function inScriptString(value: Printable): string {
  // oxlint-disable-next-line no-control-regex -- a string cannot hold them
  return String(value).replace(/[\0-\x1f"$&'*/<>\\`{\u2028\u2029]/g, unicodeEscape)
}

export function inRegExp(value: Printable): string {
  // Two slashes with nothing between them would start a comment.
  return String(value).replace(/[^\w\ud800-\udfff]/g, unicodeEscape) || '(?:)'
}

/** Keywords, numbers, colours and sums pass. Whatever could start another declaration or load a URL does not. */
export function asStyle(value: Printable): string {
  if (value instanceof Raw) return asElementCode(String(value))
  const text = String(value)
  let rest = text
  for (let depth = 0; depth < 3; depth++)
    rest = rest.replace(CSS_FUNCTION, (_, inside: string) => ` ${inside.replace(/ [*/] /g, ' ')} `)
  return /^[\p{L}\w #%+,.-]*$/u.test(rest) ? text : 'unsafe'
}

export function inStyleString(value: Printable): string {
  return String(value).replace(
    /[\p{Cc}"&'()*/;<>\\{}]/gu,
    (found) => `\\${found.charCodeAt(0).toString(16)} `,
  )
}

/** What a helper puts between blocks, in a place where no other value could go. */
export function asSeparator(value: Printable): string {
  if (/^[\n +,;|]*$/.test(String(value))) return String(value)
  throw new TypeError(
    'only spaces and , ; + | can stand between the blocks here; move the rest into the block',
  )
}
