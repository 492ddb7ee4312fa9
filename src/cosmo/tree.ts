export type BinaryOperator = 'or' | 'and' | keyof typeof BINARY_FUNCTIONS

export type UnaryOperator = keyof typeof UNARY_FUNCTIONS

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
  at: number
  text: string
}

/** `$selector{ args }[[ block ]],[[ block ]]`. */
export interface Application {
  type: 'application'
  /** The offset of its `$`. */
  at: number
  target: Expression
  /** The selector as it was typed, `$` included. */
  selector: string
  /** `{}` gives no arguments, but still marks a call. */
  hasBraces: boolean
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

/** The name that an application calls, as `link` in `$link{ ... }`. */
export function calledName({ target, hasBraces }: Application): string | undefined {
  return hasBraces && target.type === 'name' ? String(target.name) : undefined
}

/** `$if` is part of the language, so that it is known to render one of its blocks, once. */
export function isCondition(node: Application): boolean {
  return calledName(node) === 'if'
}

/** How an error names an expression: `post.author`, or "the value" for anything more involved. */
export function describe(expression: Expression): string {
  if (expression.type === 'name') return String(expression.name)
  if (expression.type === 'call' && expression.callee.type !== 'call') {
    const callee = describe(expression.callee)
    return callee === 'the value' ? callee : `${callee}()`
  }
  if (expression.type !== 'index' || expression.key.type !== 'literal') return 'the value'
  const object = describe(expression.object)
  return object === 'the value' ? object : `${object}.${expression.key.value}`
}

/** The function in operators.ts for each operator. */
export const BINARY_FUNCTIONS = {
  '==': 'equal',
  '~=': 'unequal',
  '<': 'less',
  '<=': 'atMost',
  '>': 'greater',
  '>=': 'atLeast',
  '..': 'join',
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '%': 'modulo',
  '^': 'power',
} as const

export const UNARY_FUNCTIONS = { not: 'not', '-': 'negate', '#': 'length' } as const
