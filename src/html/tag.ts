import { type Language, languageOf } from './attributes.ts'
import { escape } from './escape.ts'
import { asElementCode, asScript, asStyle, asUrl, asUrls, inAttribute, inText, inXml } from './escapers.ts'
import { Html, isHtml, Raw } from './html.ts'
import { isRecord } from './record.ts'

/** Text is escaped, lists are flattened, and `null`, `undefined` and booleans give nothing. */
export type Child = Html | string | number | bigint | boolean | Date | null | undefined | Iterable<Child>

type Scalar = Html | string | number | bigint | boolean | Date | URL | null | undefined

/** `true` gives a bare name, and `false`, `null` or `undefined` nothing. A list is joined with spaces. */
export interface Attributes {
  readonly [name: string]: Scalar | readonly Scalar[] | Readonly<Record<string, Scalar>>
}

/** Makes an element from optional attributes and any children. */
export interface Tag {
  /** The element, with these attributes and children. Text in either is escaped. */
  (attributes: Attributes, ...children: Child[]): Html
  /** The element, around these children. Text is escaped. */
  (...children: Child[]): Html
}

/** Makes an element that has no content, such as `img`. */
export interface VoidTag {
  /** The element, with these attributes. It can hold nothing. */
  (attributes: Attributes): Html
  /** The element alone. */
  (): Html
}

/** What follows from an attribute's name. */
interface Attribute {
  language: Language
  takesWords: boolean
  /** What errors call it. */
  where: string
}

const MAX_KNOWN = 100
const TAG_NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u
const ATTRIBUTE_NAME = /^[\p{L}_:@][\p{L}\p{N}_.:@-]*$/u
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/

/** These take the words true and false, and mean something else when they are absent. */
const TAKES_WORDS = /^(?:aria-.*|contenteditable|draggable|spellcheck)$/

function isAbsent(value: unknown): value is false | null | undefined {
  return value === undefined || value === null || value === false
}

function textOf(value: unknown, where: string): string | Html {
  if (typeof value === 'string' || value instanceof Html || isHtml(value)) return value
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

function declarations(style: Record<string, unknown>): string {
  return Object.entries(style)
    .filter(([, value]) => !isAbsent(value))
    .map(([property, value]) => {
      const name = property.startsWith('--') ? property : property.replace(/[A-Z]/g, '-$&').toLowerCase()
      return `${checkName(name, /^[\w-]+$/, 'a CSS property')}:${asStyle(textOf(value, `style.${property}`))}`
    })
    .join(';')
}

function attributeValue({ language, where }: Attribute, value: unknown): string {
  if (typeof value === 'string' && language === 'plain') return escape(value)
  if (Array.isArray(value)) {
    const present = value.filter((each) => !isAbsent(each) && each !== '')
    value = present.map((each) => textOf(each, where)).join(' ')
  }
  if (language === 'style' && isRecord(value)) return escape(declarations(value))
  if (language === 'script' && isRecord(value)) return escape(asScript(value))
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

function describeAttribute(element: string, name: string, xml: boolean): Attribute {
  const lower = checkName(name, ATTRIBUTE_NAME, 'an attribute').toLowerCase()
  const takesWords = xml || TAKES_WORDS.test(lower)
  return { language: languageOf(element, lower), takesWords, where: `${name} of <${element}>` }
}

/** Gives the function that writes an element's attributes. It checks and classifies each name only once. */
function attributeWriter(element: string, xml: boolean): (attributes: Record<string, unknown>) => string {
  const known = new Map<string, Attribute>()
  return (attributes) => {
    let out = ''
    for (const name of Object.keys(attributes)) {
      let attribute = known.get(name)
      if (!attribute) {
        if (known.size === MAX_KNOWN) known.clear()
        known.set(name, (attribute = describeAttribute(element, name, xml)))
      }
      const value = attributes[name]
      if (typeof value === 'boolean' && !attribute.takesWords) out += value ? ` ${name}` : ''
      else if (value !== undefined && value !== null) out += ` ${name}="${attributeValue(attribute, value)}"`
    }
    return out
  }
}

function contentOf(children: Iterable<unknown>, print: (child: unknown) => string): string {
  let out = ''
  for (const child of children) {
    if (isAbsent(child) || child === true) continue
    const isList =
      typeof child === 'object' && !(child instanceof Html) && Symbol.iterator in child && !isHtml(child)
    out += isList ? contentOf(child as Iterable<unknown>, print) : print(child)
  }
  return out
}

function printerFor(element: string, xml: boolean): (children: unknown[]) => string {
  const where = `<${element}>`
  const text = (child: unknown): string | Html => textOf(child, where)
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
  const write = attributeWriter(element, xml)
  const [start, bare, end] = [`<${name}`, `<${name}>`, `</${name}>`]
  // A browser drops a line end that comes straight after these two.
  const dropsLineEnd = element === 'pre' || element === 'textarea'
  return (...children: unknown[]): Html => {
    const [first] = children
    const hasAttributes = !(first instanceof Html) && isRecord(first)
    const open = hasAttributes ? `${start}${write(first)}>` : bare
    if (hasAttributes) children[0] = undefined
    const content = print(children)
    if (xml) return new Html(inXml(content ? open + content + end : `${open.slice(0, -1)}/>`))
    if (isVoid && content) throw new TypeError(`<${name}> can hold nothing; pass it only attributes`)
    return new Html(
      isVoid ? open : (dropsLineEnd && content[0] === '\n' ? `${open}\n` : open) + content + end,
    )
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
