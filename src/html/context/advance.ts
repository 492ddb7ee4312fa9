// Follows a template's own text as a browser's tokenizer would.
import { languageOf } from '../attributes.ts'
import { type Context, ContextError, TEXT, UNKNOWN } from './context.ts'
import { stepLanguage } from './languages.ts'

const SPACE = /[\t\n\f\r ]/
const LONGEST_NAME = 40

/** Only these names matter once the tag's name has ended. Forgetting the rest keeps contexts few. */
const NOTABLE = /^(?:script|style|title|textarea|animate|set)$/

/** A script of one of these types is never run. */
const INERT_TYPE = /^text\/(?:template|html|plain|x-)/

const REFERENCE =
  /&(?:#(\d{1,7})|#x([\da-f]{1,6})|(quot|apos|amp|lt|gt|colon|grave|sol|bsol|Tab|NewLine));/giy
const NAMED = 'quot" apos\' amp& lt< gt> colon: grave` sol/ bsol\\ tab\t newline\n'

function reset(context: Context, changes: Partial<Context>): void {
  Object.assign(context, TEXT, { xml: context.xml }, changes)
}

function extend(name: string, character: string): string {
  return name.length < LONGEST_NAME ? name + character.toLowerCase() : name
}

function endTag(context: Context): void {
  const { element, xml, partial } = context
  // These close themselves only in inline SVG, which is the only place where anyone writes them so.
  if (partial === '/' && (xml || element === 'title' || element === 'style')) reset(context, {})
  else if (element === 'script' || element === 'style')
    reset(context, { state: 'content', element, language: element })
  else if (element === 'inert') reset(context, { state: 'content', element: 'script' })
  else reset(context, !xml && /^(?:title|textarea)$/.test(element) ? { state: 'content', element } : {})
}

function endValue(context: Context): void {
  const { element, attribute, word } = context
  const isInert = element === 'script' && attribute === 'type' && INERT_TYPE.test(word)
  reset(context, { state: 'tag', element: isInert ? 'inert' : element })
}

function stepTagName(context: Context, character: string): void {
  const { element } = context
  if (element === '' && character === '/') context.element = '/'
  else if (element === '' && (character === '!' || character === '?'))
    reset(context, { state: 'declaration', partial: character === '!' ? '<!' : '' })
  else if (/^\/?$/.test(element) && !(context.xml ? /[\p{L}_:]/u : /[a-z]/i).test(character)) {
    reset(context, { state: element ? 'declaration' : 'text' })
    step(context, character)
  } else if (SPACE.test(character) || character === '/' || character === '>') {
    reset(context, { state: 'tag', element: NOTABLE.test(element) ? element : '' })
    step(context, character)
  } else if (element.includes(UNKNOWN)) {
    throw new ContextError(
      "this text would go on with a tag's name after a value; pass the whole name as one",
    )
  } else context.element = extend(element, character)
}

function stepTag(context: Context, character: string): void {
  const { state, element, attribute } = context
  if (character === '>') endTag(context)
  else if (character === '/') reset(context, { state: 'tag', element, partial: '/' })
  else if (SPACE.test(character)) context.state = state === 'tag' ? 'tag' : 'afterName'
  else if (character === '=' && state !== 'tag') {
    if (attribute.includes(UNKNOWN) && !/^(?:data|aria)-/.test(attribute)) {
      throw new ContextError(
        'a value names this attribute, so it could be onclick; write the name out, or start it with data-',
      )
    }
    context.state = 'beforeValue'
    context.language = languageOf(element, attribute)
  } else
    reset(context, {
      state: 'name',
      element,
      attribute: extend(state === 'name' ? attribute : '', character),
    })
}

function stepValue(context: Context, character: string): void {
  if (context.quote ? character === context.quote : SPACE.test(character)) endValue(context)
  else if (!context.quote && character === '>') {
    endValue(context)
    endTag(context)
  } else if (context.partial === UNKNOWN && character !== '/') {
    throw new ContextError(`more follows a value in ${context.attribute}, which has no quotes; add them`)
  } else stepLanguage(context, character)
}

function stepContent(context: Context, character: string): void {
  const closer = `</${context.element}`
  if (context.partial === closer && /[\t\n\f\r />]/.test(character)) {
    reset(context, { state: 'tag' })
    return step(context, character)
  }
  const longer = context.partial + character.toLowerCase()
  const marks = context.element === 'script' ? [closer, '<!--', '<script'] : [closer]
  if (context.element)
    context.partial = marks.some((mark) => mark.startsWith(longer)) ? longer : character === '<' ? '<' : ''
  stepLanguage(context, character)
  if (context.partial === '<!--' || context.partial === '<script') stepLegacyMark(context)
}

/** In a script, `<!--` starts a comment, and a `<script` after it makes a browser pass over `</script>`. */
function stepLegacyMark(context: Context): void {
  if (context.partial === '<!--') {
    context.attribute = '<!--'
    if (context.language === 'script' && /^(?:operator)?$/.test(context.mode))
      Object.assign(context, { mode: '//', held: '' })
  } else if (context.attribute) {
    throw new ContextError(
      'a <script after <!-- hides where this script ends; remove the <!--, or write \\x3Cscript',
    )
  }
  context.partial = ''
}

function stepDeclaration(context: Context, character: string): void {
  const longer = context.partial + character
  if (character === '>') reset(context, {})
  // The dashes that open a comment can also close it, as in <!-->.
  else if (longer === '<!--') reset(context, { state: 'comment', partial: '--' })
  else if (longer === '<![CDATA[' && context.xml) reset(context, { state: 'cdata' })
  else context.partial = context.partial && (longer === '<!-' || '<![CDATA['.startsWith(longer)) ? longer : ''
}

function stepSection(context: Context, character: string): void {
  const longer = context.partial + character
  if (context.state === 'comment' ? /--!?>$/.test(longer) : longer.endsWith(']]>')) reset(context, {})
  else context.partial = (context.state === 'comment' ? /--!$|--?$/ : /\]\]?$/).exec(longer)?.[0] ?? ''
}

function step(context: Context, character: string): void {
  switch (context.state) {
    case 'text':
      if (character === '<') context.state = 'tagName'
      return
    case 'tagName':
      return stepTagName(context, character)
    case 'beforeValue':
      if (SPACE.test(character)) return
      context.state = 'value'
      if (character !== '"' && character !== "'") return stepValue(context, character)
      context.quote = character
      return
    case 'value':
      return stepValue(context, character)
    case 'content':
      return stepContent(context, character)
    case 'declaration':
      return stepDeclaration(context, character)
    case 'comment':
    case 'cdata':
      return stepSection(context, character)
    default:
      return stepTag(context, character)
  }
}

/** In an attribute, a browser decodes references before it reads the script or the URL. Gives their length. */
function stepReference(context: Context, text: string, at: number): number {
  REFERENCE.lastIndex = at
  const [found, decimal, hex, name] = REFERENCE.exec(text) ?? []
  if (!found) return 0
  const code = decimal ? Number(decimal) : Number.parseInt(hex, 16)
  const named = name && new RegExp(`\\b${name}([^])`, 'i').exec(NAMED)![1]
  stepLanguage(context, named || String.fromCharCode(Math.min(code, 0xffff)))
  return found.length
}

/** The context after some text. Throws a `ContextError` where the text makes an earlier value unsafe. */
export function advance(before: Context, text: string): Context {
  const context = { ...before }
  for (let at = 0; at < text.length; at++) {
    if (context.state === 'text' && (at = text.indexOf('<', at)) < 0) break
    const taken = text[at] === '&' && context.state === 'value' ? stepReference(context, text, at) : 0
    if (taken > 0) at += taken - 1
    else step(context, text[at])
  }
  return context
}
