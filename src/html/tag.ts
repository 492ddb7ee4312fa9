import { languageOf } from './attributes.ts'
import { escape } from './escape.ts'
import { asElementCode, asScript, asStyle, asUrl, asUrls, inAttribute, inText, inXml } from './escapers.ts'
import { Html, isHtml, Raw } from './html.ts'

/** Text is escaped, lists are flattened, and `null`, `undefined` and booleans give nothing. */
export type Child =
  | Html
  | string
  | String
  | number
  | bigint
  | boolean
  | Date
  | null
  | undefined
  | Iterable<Child>

type Scalar = Html | string | number | bigint | boolean | Date | URL | null | undefined

/** `true` gives a bare name, and `false`, `null` or `undefined` nothing. A list is joined with spaces. */
export interface Attributes {
  readonly [name: string]: Scalar | readonly Scalar[] | Readonly<Record<string, Scalar>>
}

/** Makes an element from optional attributes and any children. */
export interface Tag {
  (attributes: Attributes, ...children: Child[]): Html
  (...children: Child[]): Html
}

/** Makes an element that has no content, such as `img`. */
export interface VoidTag {
  (attributes: Attributes): Html
  (): Html
}

const TAG_NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u
const ATTRIBUTE_NAME = /^[\p{L}_:@][\p{L}\p{N}_.:@-]*$/u
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/

/** These take the words true and false, and mean something else when they are absent. */
const TAKES_WORDS = /^(?:aria-.*|contenteditable|draggable|spellcheck)$/

function isRecord(value: unknown): value is Attributes {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

function isAbsent(value: unknown): value is false | null | undefined {
  return value === undefined || value === null || value === false
}

function textOf(value: unknown, where: string): string | Html {
  if (typeof value === 'string' || isHtml(value)) return value
  if (value instanceof Date) return value.toISOString()
  if (typeof value !== 'function' && (typeof value !== 'object' || value instanceof URL)) return String(value)
  const [kind, remedy] =
    value instanceof Promise
      ? ['a promise', 'await it first']
      : typeof value === 'function'
        ? ['a function', 'call it']
        : ['an object', 'pass text, a number or Html, and put attributes first']
  throw new TypeError(`${where} was given ${kind}; ${remedy}`)
}

function checkName(name: string, pattern: RegExp, kind: string): string {
  if (pattern.test(name)) return name
  throw new TypeError(`${JSON.stringify(name)} cannot name ${kind}; use letters, digits and hyphens`)
}

function declarations(style: Attributes): string {
  return Object.entries(style)
    .filter(([, value]) => !isAbsent(value))
    .map(([property, value]) => {
      const name = property.startsWith('--') ? property : property.replace(/[A-Z]/g, '-$&').toLowerCase()
      return `${checkName(name, /^[\w-]+$/, 'a CSS property')}:${asStyle(textOf(value, `style.${property}`))}`
    })
    .join(';')
}

function attributeValue(element: string, name: string, value: unknown): string {
  const where = `${name} of <${element}>`
  if (Array.isArray(value)) {
    const present = value.filter((each) => !isAbsent(each) && each !== '')
    value = present.map((each) => textOf(each, where)).join(' ')
  }
  const language = languageOf(element, name.toLowerCase())
  if (language === 'style' && isRecord(value)) return escape(declarations(value))
  const text = textOf(value, where)
  if (language === 'script') {
    if (text instanceof Raw) return escape(String(text))
    throw new TypeError(
      `${where} is code, which escaping cannot make safe; if you wrote it, wrap it in raw()`,
    )
  }
  if (language === 'plain' || language === 'style') return inAttribute(text)
  return escape(language === 'url' ? asUrl(text) : language === 'urls' ? asUrls(text) : inText(text))
}

function attributesOf(element: string, attributes: Attributes, xml: boolean): string {
  let out = ''
  for (const name of Object.keys(attributes)) {
    const value = attributes[name]
    const isWord = typeof value === 'boolean' && (xml || TAKES_WORDS.test(name))
    if (isAbsent(value) && !isWord) continue
    out += ` ${checkName(name, ATTRIBUTE_NAME, 'an attribute')}`
    if (value !== true || isWord) out += `="${attributeValue(element, name, value)}"`
  }
  return out
}

function contentOf(children: Iterable<unknown>, print: (child: unknown) => string): string {
  let out = ''
  for (const child of children) {
    if (isAbsent(child) || child === true) continue
    const isList = typeof child === 'object' && Symbol.iterator in child && !isHtml(child)
    out += isList ? contentOf(child as Iterable<unknown>, print) : print(child)
  }
  return out
}

function printerFor(element: string, xml: boolean): (children: unknown[]) => string {
  const text = (child: unknown): string | Html => textOf(child, `<${element}>`)
  if (!xml && (element === 'script' || element === 'style')) {
    const code = (child: unknown): string => (isRecord(child) ? asScript(child) : String(text(child)))
    // Escaped as a whole, since a closing tag could be split between two children.
    return (children) => asElementCode(contentOf(children, code))
  }
  const escaper = !xml && (element === 'title' || element === 'textarea') ? inAttribute : inText
  const print = (child: unknown): string => escaper(text(child))
  return (children) => contentOf(children, print)
}

function define(name: string, xml: boolean): Tag {
  const element = checkName(name, TAG_NAME, 'a tag').toLowerCase()
  const isVoid = !xml && VOID.test(element)
  const print = printerFor(element, xml)
  return (...children: unknown[]): Html => {
    const open = `<${name}${isRecord(children[0]) ? attributesOf(element, children.shift() as Attributes, xml) : ''}`
    const content = print(children)
    if (xml) return new Html(inXml(content ? `${open}>${content}</${name}>` : `${open}/>`))
    if (isVoid && content) throw new TypeError(`<${name}> can hold nothing; pass it only attributes`)
    // A browser drops a line end that comes straight after these two.
    const keep = content[0] === '\n' && (element === 'pre' || element === 'textarea') ? '\n' : ''
    return new Html(isVoid ? `${open}>` : `${open}>${keep}${content}</${name}>`)
  }
}

/** The function for any HTML element: `tag('my-card')({ id: 'x' }, 'text')`. */
export function tag(name: string): Tag {
  return define(name, false)
}

/** The function for an XML element. Its name keeps its case, and it closes itself when empty. */
export function xmlTag(name: string): Tag {
  return define(name, true)
}

/** Children side by side, with no element around them. */
export function fragment(...children: Child[]): Html {
  return new Html(contentOf(children, (child) => inText(textOf(child, 'fragment'))))
}
