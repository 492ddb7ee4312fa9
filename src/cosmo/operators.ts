import { formatNumber } from './print.ts'
import type { BinaryOperator, UnaryOperator } from './tree.ts'
import { isNil, isTable, itemsOf, kindOf, truthy } from './values.ts'

const NUMERAL = /^\s*(?:0x[\da-f]+|[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*$/i

function number(value: unknown): number {
  if (typeof value === 'number') return value
  if (typeof value === 'string' && NUMERAL.test(value)) return Number(value)
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value)
  throw new TypeError(`arithmetic needs a number, not ${kindOf(value)}`)
}

function text(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'bigint') return String(value)
  if (typeof value === 'number') return formatNumber(value)
  throw new TypeError(`.. joins strings and numbers, not ${kindOf(value)}`)
}

/** Lets through only two values that have an order. */
function ordered(left: unknown, right: unknown): [number, number] {
  const kind = (value: unknown): string => (typeof value === 'bigint' ? 'a number' : kindOf(value))
  if (kind(left) !== kind(right) || !['a number', 'a string', 'a date'].includes(kind(left))) {
    throw new TypeError(`${kind(left)} cannot be compared with ${kind(right)}`)
  }
  return [left as number, right as number]
}

function less(left: unknown, right: unknown, orEqual: boolean): boolean {
  const [a, b] = ordered(left, right)
  return orEqual ? a <= b : a < b
}

function equal(left: unknown, right: unknown): boolean {
  return left === right || (isNil(left) && isNil(right))
}

/** Lua's operators, but for `and` and `or`, which each back end short-circuits itself. */
export const binary: Record<
  Exclude<BinaryOperator, 'and' | 'or'>,
  (left: unknown, right: unknown) => unknown
> = {
  '==': equal,
  '~=': (a, b) => !equal(a, b),
  '<': (a, b) => less(a, b, false),
  '<=': (a, b) => less(a, b, true),
  '>': (a, b) => less(b, a, false),
  '>=': (a, b) => less(b, a, true),
  '..': (a, b) => text(a) + text(b),
  '+': (a, b) => number(a) + number(b),
  '-': (a, b) => number(a) - number(b),
  '*': (a, b) => number(a) * number(b),
  '/': (a, b) => number(a) / number(b),
  '%': (a, b) => number(a) - Math.floor(number(a) / number(b)) * number(b),
  '^': (a, b) => number(a) ** number(b),
}

export const unary: Record<UnaryOperator, (operand: unknown) => unknown> = {
  not: (value) => !truthy(value),
  '-': (value) => -number(value),
  '#': (value) => {
    if (typeof value === 'string') return [...value].length
    if (isTable(value) && !(value instanceof Promise)) return itemsOf(value).length
    throw new TypeError(`# measures a list or a string, not ${kindOf(value)}`)
  },
}
