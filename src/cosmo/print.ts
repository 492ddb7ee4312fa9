import { escape } from '../html/escape.ts'
import { isHtml } from '../html/html.ts'
import { kindOf, truthy } from './values.ts'

/** Integers in full, and fractions as C's `%.14g`. */
export function formatNumber(number: number): string {
  if (Number.isSafeInteger(number) || !Number.isFinite(number)) return String(number)
  if (Number.isInteger(number)) return number.toLocaleString('en', { useGrouping: false })
  const [digits, power] = number.toExponential(13).split('e')
  if (Number(power) >= -4 && Number(power) < 14) return String(Number(number.toPrecision(14)))
  return `${Number(digits)}e${power[0]}${power.slice(1).padStart(2, '0')}`
}

/** A value as plain text. `what` names it in the error, where it has no text. */
export function printText(value: unknown, what: string): string {
  if (typeof value === 'string') return value
  if (typeof value === 'number') return formatNumber(value)
  if (!truthy(value)) return ''
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value)
  if (value instanceof Date) return value.toISOString()
  if (typeof value === 'object' && !Array.isArray(value)) {
    const { toString } = value as object
    const text: unknown =
      typeof toString === 'function' && toString !== Object.prototype.toString && toString.call(value)
    if (typeof text === 'string') return text
  }
  const remedy = value instanceof Promise ? 'await it first' : 'pick a field with |, or loop with [[ ]]'
  throw new TypeError(`${what} is ${kindOf(value)}, which does not print; ${remedy}`)
}

/** A value as HTML: escaped, unless it is `Html`. */
export function printHtml(value: unknown, what: string): string {
  if (typeof value === 'string') return escape(value)
  return isHtml(value) ? printText(value, what) : escape(printText(value, what))
}
