export type BinaryOperator =
  | 'or'
  | 'and'
  | '<'
  | '<='
  | '>'
  | '>='
  | '=='
  | '~='
  | '..'
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '^'

export type UnaryOperator = 'not' | '-' | '#'

/** A field's name, or a position from 1. */
export type Key = string | number

/** `{ 'a', name = 'b', [1 + 1] = 'c' }`. A field with no key takes the next position. */
export interface TableExpression {
  type: 'table'
  fields: { key?: Expression; value: Expression }[]
}

export type Expression =
  /** `at` is where a string's text starts, for embedded code. */
  | { type: 'literal'; value: string | number | boolean | undefined; at?: number }
  | { type: 'name'; name: Key }
  | { type: 'index'; object: Expression; key: Expression }
  | { type: 'call'; callee: Expression; args: Expression[] }
  | { type: 'unary'; operator: UnaryOperator; operand: Expression }
  | { type: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | TableExpression

export interface Text {
  type: 'text'
  text: string
}

/** `$selector{ args }[[ block ]],[[ block ]]`. */
export interface Application {
  type: 'application'
  /** The offset of its `$`. */
  at: number
  target: Expression
  args: TableExpression | undefined
  blocks: Node[][]
}

/** Embedded TypeScript, from a Moonstalk view. Only the build can compile it. */
export interface Script {
  type: 'script'
  at: number
  code: string
  /** Whether it is an expression whose value is written, or statements. */
  written: boolean
}

export type Node = Text | Application | Script

/** How an error names an expression: `post.author`, or "the value" for anything more involved. */
export function describe(expression: Expression): string {
  if (expression.type === 'name') return String(expression.name)
  if (expression.type !== 'index' || expression.key.type !== 'literal') return 'the value'
  const object = describe(expression.object)
  return object === 'the value' ? object : `${object}.${expression.key.value}`
}
