import { formatNumber } from './print.ts'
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
function checkOrder(left: unknown, right: unknown): void {
  const kind = (value: unknown): string => (typeof value === 'bigint' ? 'a number' : kindOf(value))
  if (kind(left) !== kind(right) || !['a number', 'a string', 'a date'].includes(kind(left))) {
    throw new TypeError(`${kind(left)} cannot be compared with ${kind(right)}`)
  }
}

// Lua's operators, but for `and` and `or`, which each back end short-circuits itself. Each is a function of
// its own, so that a view carries only those that it uses.

export function less(a: unknown, b: unknown): boolean {
  if (typeof a !== 'number' || typeof b !== 'number') checkOrder(a, b)
  return (a as number) < (b as number)
}

export function atMost(a: unknown, b: unknown): boolean {
  if (typeof a !== 'number' || typeof b !== 'number') checkOrder(a, b)
  return (a as number) <= (b as number)
}

export const greater = (a: unknown, b: unknown): boolean => less(b, a)
export const atLeast = (a: unknown, b: unknown): boolean => atMost(b, a)

/** Dates, and a bigint beside a number, are equal by value, as they are ordered by it. */
function isSameAmount(a: unknown, b: unknown): boolean {
  if (a instanceof Date) return b instanceof Date && a.getTime() === b.getTime()
  if (typeof a === 'bigint') return Number.isInteger(b) && a === BigInt(b as number)
  return typeof b === 'bigint' && isSameAmount(b, a)
}

export const equal = (a: unknown, b: unknown): boolean =>
  a === b || (isNil(a) ? isNil(b) : isSameAmount(a, b))
export const unequal = (a: unknown, b: unknown): boolean => !equal(a, b)
export const join = (a: unknown, b: unknown): string => text(a) + text(b)
export const add = (a: unknown, b: unknown): number => number(a) + number(b)
export const subtract = (a: unknown, b: unknown): number => number(a) - number(b)
export const multiply = (a: unknown, b: unknown): number => number(a) * number(b)
export const divide = (a: unknown, b: unknown): number => number(a) / number(b)
export const modulo = (a: unknown, b: unknown): number => number(a) - Math.floor(divide(a, b)) * number(b)
export const power = (a: unknown, b: unknown): number => number(a) ** number(b)
export const not = (value: unknown): boolean => !truthy(value)
export const negate = (value: unknown): number => -number(value)

/** A string is measured in characters. */
export function length(value: unknown): number {
  if (Array.isArray(value)) return value.length
  if (typeof value === 'string') return value.replace(/[\ud800-\udbff](?=[\udc00-\udfff])/g, '').length
  if (isTable(value) && !(value instanceof Promise)) return itemsOf(value).length
  throw new TypeError(`# measures a list or a string, not ${kindOf(value)}`)
}
