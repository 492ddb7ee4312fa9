import type { Scanner } from './scanner.ts'
import type { BinaryOperator, Expression, Key, TableExpression, UnaryOperator } from './tree.ts'

const WORD = /[\w\x80-\uffff]+/y
const NEXT_WORD = /\|[\w\x80-\uffff]+/y
const NAME = /[A-Za-z_\x80-\uffff][\w\x80-\uffff]*/y
const FIELD_NAME = /[A-Za-z_\x80-\uffff][\w\x80-\uffff]*\s*=(?!=)/y
const NUMBER = /0x[\da-f]+|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[+-]?\d+)?/iy
const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/y
const BINARY = /(?:or|and)(?![\w\x80-\uffff])|[<>=~]=|\.\.|[<>+\-*/%^]/y
const UNARY = /not(?![\w\x80-\uffff])|[-#]/y
const DOT = /\.(?!\.)/y
const METHOD = /:\s*[A-Za-z_\x80-\uffff][\w\x80-\uffff]*\s*\(/y
const BRACKET = /\[(?!=*\[)/y

const LEVELS: BinaryOperator[][] = [
  ['or'],
  ['and'],
  ['<', '<=', '>', '>=', '==', '~='],
  ['..'],
  ['+', '-'],
  ['*', '/', '%'],
  [],
  ['^'],
]
const UNARY_LEVEL = 6

const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['nil', undefined],
])
const ESCAPES: Record<string, string | undefined> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
}

function keyOf(word: string): Key {
  return /^\d{1,15}$/.test(word) && String(Number(word)) === word ? Number(word) : word
}

function field(object: Expression, key: Key): Expression {
  return { type: 'index', object, key: { type: 'literal', value: key } }
}

function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/(?:\\\d{1,3})+|\\([^])/g, (run, character?: string) => {
    if (character !== undefined) return ESCAPES[character] ?? character
    return new TextDecoder().decode(Uint8Array.from(run.split('\\').slice(1), Number))
  })
}

/** The remedy where an operator of JavaScript's stands at an offset. */
export function foreignOperator(source: string, at: number): string | undefined {
  const found = /^(?:!==?|&&|\|\||\?\?|\?)/.exec(source.slice(at, at + 3))?.[0]
  if (found === '?') return 'write a and b or c for a ? b : c'
  return found && `write ${found[0] === '!' ? '~=' : found === '&&' ? 'and' : 'or'} for ${found}`
}

function expect(scanner: Scanner, closer: string, opener: string, openedAt: number): void {
  scanner.skipSpace()
  if (scanner.take(closer)) return
  if (scanner.at >= scanner.end)
    scanner.fail(`this ${opener} is never closed; end it with ${closer}`, openedAt)
  const isCutShort = /^\{\s*\[\[/.test(scanner.source.slice(openedAt, openedAt + 40))
  const remedy = isCutShort
    ? 'if the text in [[ ]] holds ]], write [=[ ]=] around it'
    : (foreignOperator(scanner.source, scanner.at) ?? `go on with an operator, a comma or ${closer}`)
  scanner.fail(`unexpected ${scanner.source[scanner.at]}; ${remedy}`)
}

/** Reads items, separated by commas, up to and including the closer. */
function list<Item>(scanner: Scanner, opener: string, closer: string, item: () => Item): Item[] {
  const openedAt = scanner.at - 1
  const items: Item[] = []
  do {
    scanner.skipSpace()
    if (scanner.at >= scanner.end || scanner.source[scanner.at] === closer) break
    items.push(item())
    scanner.skipSpace()
  } while (scanner.take(','))
  expect(scanner, closer, opener, openedAt)
  return items
}

function enclosed(scanner: Scanner, opener: string, closer: string): Expression {
  const openedAt = scanner.at - 1
  const inner = parseExpression(scanner)
  expect(scanner, closer, opener, openedAt)
  return inner
}

/** Reads `word|word|...`, after its `$`. */
export function parsePath(scanner: Scanner): Expression | undefined {
  const first = scanner.read(WORD)
  if (first === undefined) return undefined
  const { depth } = scanner
  let path: Expression = { type: 'name', name: keyOf(first) }
  for (let word = scanner.read(NEXT_WORD); word; word = scanner.read(NEXT_WORD)) {
    scanner.deepen()
    path = field(path, keyOf(word.slice(1)))
  }
  scanner.depth = depth
  return path
}

/** Reads a table's fields, after its `{`. */
export function parseTable(scanner: Scanner): TableExpression {
  const fields = list(scanner, '{', '}', (): TableExpression['fields'][number] => {
    const name = scanner.read(FIELD_NAME)
    let key: Expression | undefined = name ? { type: 'literal', value: name.slice(0, -1).trim() } : undefined
    if (!key && scanner.read(BRACKET)) {
      key = enclosed(scanner, '[', ']')
      scanner.skipSpace()
      if (!scanner.take('=')) scanner.fail('a key in brackets needs a value; write [key] = value')
    }
    return { key, value: parseExpression(scanner) }
  })
  return { type: 'table', fields }
}

function parsePrimary(scanner: Scanner): Expression {
  const start = scanner.at
  const number = scanner.read(NUMBER)
  if (number) return { type: 'literal', value: Number(number) }
  const quoted = scanner.read(QUOTED)
  if (quoted) return { type: 'literal', value: unquote(quoted), at: start + 1 }
  const long = scanner.brackets()
  if (long) return { type: 'literal', value: scanner.source.slice(...long), at: long[0] }
  if (scanner.take('{')) return parseTable(scanner)
  if (scanner.take('(') || scanner.take('$(')) return enclosed(scanner, '(', ')')
  const path = scanner.take('$') ? parsePath(scanner) : undefined
  if (path) return path
  const name = scanner.at === start ? scanner.read(NAME) : undefined
  if (name && CONSTANTS.has(name)) return { type: 'literal', value: CONSTANTS.get(name) }
  if (name && name !== 'and' && name !== 'or') return { type: 'name', name }

  const found = scanner.source[start]
  if (found === '"' || found === "'")
    scanner.fail(`this ${found} is never closed; end the string with ${found}`, start)
  if (scanner.source.startsWith('===', start - 2))
    scanner.fail("this is not one of Cosmo's operators; write == for ===", start - 2)
  const remedy =
    found === '!' ? 'write not for !' : 'write a name, a number or a string, or $$ for a dollar sign'
  return scanner.fail(`a value is missing here; ${remedy}`, start)
}

function parseSuffixed(scanner: Scanner): Expression {
  const args = (): Expression[] => list(scanner, '(', ')', () => parseExpression(scanner))
  let value = parsePrimary(scanner)
  for (; ; scanner.deepen()) {
    scanner.skipSpace()
    const method = scanner.read(METHOD)
    if (method) value = { type: 'call', callee: field(value, method.slice(1, -1).trim()), args: args() }
    else if (scanner.take('(')) value = { type: 'call', callee: value, args: args() }
    else if (scanner.read(BRACKET)) value = { type: 'index', object: value, key: enclosed(scanner, '[', ']') }
    else if (!scanner.read(DOT)) return value
    else value = field(value, scanner.read(NAME) ?? scanner.fail("a field's name is missing after the dot"))
  }
}

/** Reads a Lua expression whose operators bind at least as tightly as `level`. */
export function parseExpression(scanner: Scanner, level = 0): Expression {
  const { depth } = scanner
  scanner.deepen()
  scanner.skipSpace()
  const unary = scanner.read(UNARY) as UnaryOperator | undefined
  let left: Expression = unary
    ? { type: 'unary', operator: unary, operand: parseExpression(scanner, UNARY_LEVEL) }
    : parseSuffixed(scanner)
  for (; ; scanner.deepen()) {
    scanner.skipSpace()
    const operator = scanner.peek(BINARY) as BinaryOperator
    const binds = LEVELS.findIndex((operators) => operators.includes(operator))
    if (binds < level) break
    scanner.take(operator)
    const right = parseExpression(scanner, operator === '..' || operator === '^' ? binds : binds + 1)
    left = { type: 'binary', operator, left, right }
  }
  scanner.depth = depth
  return left
}
