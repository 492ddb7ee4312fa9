// Decides how a value is escaped in each context.
import type * as escapers from '../escapers.ts'
import { type Context, ContextError, UNKNOWN } from './context.ts'
import { settleSlash } from './languages.ts'

export type Escaper = keyof typeof escapers

/** The escapers that a value goes through, first to last, and the context that it leaves. */
interface Slot {
  escapers: Escaper[]
  after: Context
}

/** Each is safe wherever those before it are. */
const URL_ESCAPERS: Escaper[] = ['inPath', 'afterRoot', 'asUrl', 'inQuery']

function refuse(reason: string): never {
  throw new ContextError(reason)
}

function forUrl(after: Context): Escaper {
  const { mode } = after
  if (mode === 'code' || mode === 'data') {
    refuse(
      mode === 'code'
        ? 'a value in a javascript: URL cannot be made safe; put it in a data- attribute, and read that from a script'
        : 'a value in a data: URL is safe only after a type such as image/png; write the type out',
    )
  }
  if (mode === '') after.word = UNKNOWN
  if (mode === 'root') after.mode = 'path'
  return mode === '' ? 'asUrl' : mode === 'root' ? 'afterRoot' : mode === 'path' ? 'inPath' : 'inQuery'
}

function forScript(after: Context): Escaper {
  settleSlash(after)
  const { mode } = after
  after.held = ''
  if (mode === 'regexp' || mode === 'class') return 'inRegExp'
  if (mode !== '' && mode !== 'operator') return 'inScriptString'
  after.mode = 'operator'
  after.word = ''
  return 'asScript'
}

function forStyle(after: Context): Escaper {
  after.held = ''
  if (after.mode === '') after.word = ''
  return after.mode === '' ? 'asStyle' : after.mode.startsWith('url(') ? 'asUrl' : 'inStyleString'
}

function forLanguage(after: Context): Escaper[] {
  if (after.held === '\\')
    refuse('the backslash before this value would undo its escaping; remove or double it')
  switch (after.language) {
    case 'url':
      return [forUrl(after)]
    case 'urls':
      return ['asUrls']
    case 'script':
      return [forScript(after)]
    case 'style':
      return [forStyle(after)]
    case 'document':
      if (after.mode)
        refuse('a value among tags in srcdoc cannot be made safe; pass the whole document as Html')
      return ['inText']
    case 'plain':
      return []
  }
}

function forContent(after: Context): Escaper[] {
  const { element, partial, language } = after
  if (partial.length > (language === 'plain' ? 0 : 1))
    refuse(
      `after ${partial}, this value could end the <${element}>; write ${language === 'plain' ? '&lt;' : '<\\/'} there`,
    )
  after.partial = ''
  return language === 'plain' && element ? ['inAttribute'] : forLanguage(after)
}

function forValue(after: Context): Escaper[] {
  if (after.partial === UNKNOWN)
    refuse(`two values meet in ${after.attribute}, which has no quotes; add them`)
  if (after.element === 'script' && after.attribute === 'type') after.word = UNKNOWN
  const inner = forLanguage(after)
  if (after.state === 'value') return [...inner, after.quote ? 'inAttribute' : 'inUnquoted']
  after.state = 'value'
  after.partial = UNKNOWN
  return [...inner, 'asUnquoted']
}

function forPlace(after: Context): Escaper[] {
  switch (after.state) {
    case 'text':
      return ['inText']
    case 'tagName': {
      const { element } = after
      if (!/^\/?h?$/.test(element))
        refuse("a value cannot be a part of this tag's name; pass the whole name as one")
      after.element = element + UNKNOWN
      return ['asTagName']
    }
    case 'tag':
    case 'afterName':
    case 'name': {
      const start = after.state === 'name' ? after.attribute : ''
      after.state = 'name'
      after.attribute = start.endsWith(UNKNOWN) ? start : start + UNKNOWN
      after.partial = ''
      return [/^(?:data|aria)-/.test(start) ? 'inName' : 'inTag']
    }
    case 'beforeValue':
    case 'value':
      return forValue(after)
    case 'content':
      return forContent(after)
    case 'cdata':
      after.partial = ''
      return ['inCdata']
    case 'comment':
    case 'declaration':
      after.partial = ''
      return [after.state === 'comment' ? 'inComment' : 'inAttribute']
  }
}

/** How to print a value in a context. Throws a `ContextError` where no way is safe. */
export function slotAt(context: Context): Slot {
  const after = { ...context }
  const escapers = forPlace(after)
  return { escapers: context.xml ? [...escapers, 'inXml'] : escapers, after }
}

/** The escapers that serve wherever either list does, if there are any. */
export function stricter(a: Escaper[], b: Escaper[]): Escaper[] | undefined {
  if (a.join() === b.join()) return a
  const [first, second] = [URL_ESCAPERS.indexOf(a[0]), URL_ESCAPERS.indexOf(b[0])]
  if (first < 0 || second < 0 || a.slice(1).join() !== b.slice(1).join()) return undefined
  return first > second ? a : b
}
