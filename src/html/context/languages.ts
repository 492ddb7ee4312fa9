// Follows URLs, JavaScript and CSS, a character at a time, as far as escaping needs.
import { type Context, ContextError, UNKNOWN } from './context.ts'

/** After one of these words, a slash starts a regular expression. */
const BEFORE_OPERAND = /^(?:await|case|delete|do|else|in|instanceof|new|of|return|throw|typeof|void|yield)$/
const LONGEST_WORD = 16

function grow(context: Context, character: string): void {
  if (context.word.length < LONGEST_WORD) context.word += character
}

/** Modes: none while the scheme is open, `root`, `path`, `query`, `data`, and `code` for `javascript:`. */
function stepUrl(context: Context, character: string): void {
  const { mode, word } = context
  if (mode === 'code' || mode === 'query') return
  if (mode === 'data') {
    grow(context, character.toLowerCase())
    if (/^(?:image\/[^s]|audio\/|video\/|font\/|text\/(?:plain|csv))/.test(context.word))
      enter(context, 'path')
  } else if (character === '?' || character === '#') enter(context, 'query')
  else if (mode !== '') context.mode = 'path'
  else if (character === '/') enter(context, word === '' ? 'root' : 'path')
  else if (character === '&' || character === '=') enter(context, 'query')
  else if (character === ':') {
    if (word.includes(UNKNOWN)) {
      throw new ContextError(
        'a value before this : would choose the scheme, which may be javascript; write the scheme out, or pass the whole URL as one value',
      )
    }
    enter(context, word === 'data' ? 'data' : /^(?:java|vb)script$/.test(word) ? 'code' : 'path')
  } else if (character > ' ' && word !== UNKNOWN) grow(context, character.toLowerCase())
}

function enter(context: Context, mode: string): void {
  context.mode = mode
  context.word = context.held = ''
}

/** Settles a held slash, once it is known to start no comment. */
export function settleSlash(context: Context): void {
  if (context.held === '/') enter(context, context.mode === '' ? 'regexp' : '')
}

/** Modes: none where an operand may come, `operator` after one, a quote, `regexp`, `class`, `//` and `/*`. */
function stepCode(context: Context, character: string): void {
  if (/[\w$\x80-\u2027\u202a-\uffff]/.test(character)) {
    context.held = ''
    return grow(context, character)
  }
  const { word, held, braces } = context
  if (word) enter(context, BEFORE_OPERAND.test(word) ? '' : 'operator')
  if (character === '/') context.held = '/'
  else if (/\s/.test(character)) context.held = ''
  else if ('"\'`'.includes(character)) enter(context, character)
  else if (character === '}' && braces.endsWith('`')) enter(context, '`')
  else if (character === '+' || character === '-') {
    enter(context, held === character ? 'operator' : '')
    if (held !== character) context.held = character
  } else enter(context, ').]'.includes(character) ? 'operator' : '')
  // A word after a dot is a property's name, even if it is spelled like a keyword.
  if (character === '.') context.word = '.'
  if (character === '}') context.braces = braces.slice(0, -1)
  else if (character === '{' && braces) context.braces += '{'
}

function stepComment(context: Context, character: string): void {
  const isOver =
    context.mode === '//' ? /[\n\r\u2028\u2029]/.test(character) : context.held + character === '*/'
  // The word holds the mode from before the comment.
  if (isOver) enter(context, context.word)
  else context.held = character === '*' ? '*' : ''
}

function startComment(context: Context, mode: string): void {
  context.word = context.mode
  context.mode = mode
  context.held = ''
}

function stepScript(context: Context, character: string): void {
  if (context.held === '/' && (character === '/' || character === '*'))
    return startComment(context, `/${character}`)
  settleSlash(context)
  const { mode, held } = context
  if (mode === '' || mode === 'operator') return stepCode(context, character)
  if (mode === '//' || mode === '/*') return stepComment(context, character)
  context.held = ''
  if (held === '\\') return
  if (character === '\\' || (character === '$' && mode === '`')) context.held = character
  else if (held === '$' && character === '{') {
    if (context.braces.length > 100) throw new ContextError('template literals nest too deep here')
    context.braces += '`'
    context.mode = ''
  } else if (character === mode || (mode === 'regexp' && character === '/')) context.mode = 'operator'
  else if (mode === 'regexp' && character === '[') context.mode = 'class'
  else if (mode === 'class' && character === ']') context.mode = 'regexp'
}

/** Modes: none, a quote, `/*`, and `url(` alone or followed by its quote. */
function stepStyle(context: Context, character: string): void {
  const { mode, held, word } = context
  if (mode === '/*') return stepComment(context, character)
  context.held = ''
  if (held === '\\') return
  const isQuote = character === '"' || character === "'"
  if (character === '\\') context.held = character
  else if (mode === 'url(') enter(context, isQuote ? mode + character : character === ')' ? '' : mode)
  else if (mode !== '') enter(context, character === mode.at(-1) ? '' : mode)
  else if (held + character === '/*') startComment(context, '/*')
  else if (/[\w-]/.test(character))
    context.word = 'url'.startsWith(word + character.toLowerCase()) ? word + character.toLowerCase() : '-'
  else {
    enter(context, isQuote ? character : character === '(' && word === 'url' ? 'url(' : '')
    if (character === '/') context.held = character
  }
}

/** Moves a context past one character of an attribute's value or an element's content. */
export function stepLanguage(context: Context, character: string): void {
  if (context.language === 'url') stepUrl(context, character)
  else if (context.language === 'script') stepScript(context, character)
  else if (context.language === 'style') stepStyle(context, character)
  else if (context.language === 'document' && character === '<') context.mode = 'markup'
  else if (context.element === 'script' && context.attribute === 'type')
    grow(context, character.toLowerCase())
}
