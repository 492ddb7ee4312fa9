import { ModelError } from './error.ts'

/** The nth argument, or a value spelled in the condition. */
export type Value = { arg: number } | { value: string | number | boolean | null }

type Operand = Value | { list: Value[] } | { column: string }

export type Comparator = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'like' | 'contains' | 'in'

export type Condition =
  | { type: 'and' | 'or'; terms: Condition[] }
  | { type: 'not'; term: Condition }
  | { type: 'compare'; column: string; comparator: Comparator; operand: Operand }

/** A condition, and how many arguments it takes. */
export interface Parsed {
  condition: Condition
  arity: number
}

const TOKEN = /-?\d+(?:\.\d+)?(?![\w.])|[\w\x80-\uffff]+|'(?:[^']|'')*'|"(?:[^"]|"")+"|[<>!=~]=|<>|\S/g
const COMPARATORS = new Map<string, Comparator>([
  ['=', '='],
  ['==', '='],
  ['<>', '<>'],
  ['!=', '<>'],
  ['~=', '<>'],
  ['<', '<'],
  ['<=', '<='],
  ['>', '>'],
  ['>=', '>='],
  ['like', 'like'],
  ['contains', 'contains'],
])
const CONSTANTS = new Map([
  ['null', null],
  ['true', true],
  ['false', false],
])
const MAX_DEPTH = 20

/** Parses a condition such as `seats > ? and (port in ? or closed_at is null)`. All of it must parse. */
export function parseCondition(source: string): Parsed {
  const tokens = [...source.matchAll(TOKEN)]
  let next = 0
  let arity = 0

  const peek = (): string => tokens[next]?.[0] ?? ''
  const take = (word: string): boolean => peek().toLowerCase() === word && ++next > 0
  const fail = (wanted: string): never => {
    const found = tokens[next] ? `${peek()} at column ${tokens[next].index + 1}` : 'the end'
    throw new ModelError(
      `In the condition ${JSON.stringify(source.slice(0, 200))}: expected ${wanted}, but found ${found}`,
    )
  }
  const expect = (word: string): void => void (take(word) || fail(word))

  const name = (wanted: string): string => {
    const token = peek()
    if (!/^(?:[A-Za-z_\x80-\uffff]|".)/s.test(token)) fail(wanted)
    next++
    return token[0] === '"' ? token.slice(1, -1).replaceAll('""', '"') : token
  }

  const operand = (): Value | { column: string } => {
    if (take('?')) return { arg: arity++ }
    const token = peek()
    let value: string | number | boolean | null | undefined = CONSTANTS.get(token.toLowerCase())
    // Digits that a number would round stay text, which the column's type then judges.
    if (/^-?\d[\d.]*$/.test(token)) value = token.length > 15 ? token : Number(token)
    else if (/^'./s.test(token)) value = token.slice(1, -1).replaceAll("''", "'")
    if (value === undefined) return { column: name('?, a number, a string or a column') }
    next++
    return { value }
  }

  const predicate = (column: string): Condition => {
    const compare = (comparator: Comparator, right: Operand = operand()): Condition => ({
      type: 'compare',
      column,
      comparator,
      operand: right,
    })
    if (take('null')) return compare('=', { value: null })
    if (take('between')) {
      const low = compare('>=')
      expect('and')
      return { type: 'and', terms: [low, compare('<=')] }
    }
    if (take('in')) {
      if (!take('(')) return peek() === '?' ? compare('in') : fail('? or a list in parentheses')
      const items = [operand()]
      while (take(',')) items.push(operand())
      expect(')')
      const list = items.filter((item): item is Value => !('column' in item))
      const columns = items.filter((item) => 'column' in item)
      return { type: 'or', terms: [compare('in', { list }), ...columns.map((item) => compare('=', item))] }
    }
    const comparator =
      COMPARATORS.get(peek().toLowerCase()) ??
      fail('a comparison such as =, <, like, contains, in or is null')
    next++
    return compare(comparator)
  }

  const term = (depth: number): Condition => {
    if (depth > MAX_DEPTH) fail(`at most ${MAX_DEPTH} levels of nesting`)
    if (take('not')) return { type: 'not', term: term(depth + 1) }
    if (take('(')) {
      const inner = either(depth + 1)
      expect(')')
      return inner
    }
    const column = name('a column')
    const is = take('is')
    const negated = take('not')
    if (is ? peek().toLowerCase() !== 'null' : !negated && peek().toLowerCase() === 'null')
      fail('is null or is not null')
    return negated ? { type: 'not', term: predicate(column) } : predicate(column)
  }

  const joined = (type: 'and' | 'or', part: () => Condition): Condition => {
    const terms = [part()]
    while (take(type)) terms.push(part())
    return terms.length === 1 ? terms[0] : { type, terms }
  }

  const either = (depth: number): Condition => joined('or', () => joined('and', () => term(depth)))

  const condition = either(0)
  if (next < tokens.length) fail('and, or, or the end')
  return { condition, arity }
}
