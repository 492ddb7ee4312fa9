import type { Language } from '../attributes.ts'

/** Where a browser's tokenizer stands. `content` is the inside of a script, style, title or textarea. */
type State =
  | 'text'
  | 'tagName'
  | 'tag'
  | 'name'
  | 'afterName'
  | 'beforeValue'
  | 'value'
  | 'content'
  | 'comment'
  | 'declaration'
  | 'cdata'

/** A place in a document: all that decides how a value there must be escaped. */
export interface Context {
  xml: boolean
  state: State
  /** The element's name, so far. An end tag's starts with a slash. */
  element: string
  attribute: string
  quote: string
  /** The first characters of something longer, such as `</scr` or `--`. */
  partial: string
  language: Language
  /** The state within the language. Each language has its own. */
  mode: string
  /** The word being read in the language. */
  word: string
  /** A character of the language whose meaning depends on the next. */
  held: string
  /** The braces that are open inside a script's template literals. */
  braces: string
}

/** Stands in a name for the part that a value gives. */
export const UNKNOWN = '\0'

/** A place where no value can be made safe. The message says why, and what to write instead. */
export class ContextError extends Error {}

export const TEXT: Context = {
  xml: false,
  state: 'text',
  element: '',
  attribute: '',
  quote: '',
  partial: '',
  language: 'plain',
  mode: '',
  word: '',
  held: '',
  braces: '',
}

/** What a template is written in. Nothing is escaped in `plain`. */
export type Format = 'html' | 'xml' | 'script' | 'style' | 'plain'

/** The context at the top of a document. */
export function startOf(format: Format): Context {
  if (format === 'html' || format === 'xml') return { ...TEXT, xml: format === 'xml' }
  return { ...TEXT, state: 'content', language: format }
}

/** Equal for equal contexts. */
export function keyOf(context: Context): string {
  return Object.values(context).join('\n')
}

/** How an error speaks of a context. */
export function describeContext({ state, element, attribute }: Context): string {
  if (state === 'text') return 'in text'
  if (state === 'content') return element ? `inside <${element}>` : 'in the document'
  if (state === 'value' || state === 'beforeValue')
    return `in the value of ${attribute.replace(UNKNOWN, '…')}`
  return state === 'comment' || state === 'cdata' ? `inside a ${state}` : 'inside a tag'
}
