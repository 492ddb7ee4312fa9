import { escape } from '../html/escape.ts'
import { inText, type Printable } from '../html/escapers.ts'
import { Html, isHtml } from '../html/html.ts'
import { isGenerator, kindOf, truthy } from './values.ts'

/** Integers in full, and fractions as C's `%.14g`. */
export function formatNumber(number: number): string {
  if (Number.isSafeInteger(number) || !Number.isFinite(number)) return String(number)
  if (Number.isInteger(number)) return number.toLocaleString('en', { useGrouping: false })
  const [digits, power] = number.toExponential(13).split('e')
  if (Number(power) >= -4 && Number(power) < 14) return String(Number(number.toPrecision(14)))
  return `${Number(digits)}e${power[0]}${power.slice(1).padStart(2, '0')}`
}

/** Whether a value prints as digits alone, which mean nothing special anywhere. */
export function isCount(value: unknown): boolean {
  return typeof value === 'number' && value >>> 0 === value
}

/** A value as plain text. `what` names it in the error, where it has no text. */
function printText(value: unknown, what: string): string {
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
  const remedy =
    isHtml(value) || value instanceof Promise ? 'await it first' : 'pick a field with |, or loop with [[ ]]'
  throw new TypeError(`${what} is ${kindOf(value)}, which does not print; ${remedy}`)
}

function joined(pieces: Iterable<unknown>, what: string): Printable {
  const printed = Array.from(pieces, (piece) => printable(piece, what))
  return printed.some(isHtml) ? new Html(printed.map(inText).join('')) : printed.join('')
}

/** A value as text or `Html`, ready for an escaper. What a generator yields is joined. */
export function printable(value: unknown, what: string): Printable {
  if (typeof value === 'string') return value
  if (isGenerator(value)) return joined(value, what)
  if (!isHtml(value) || Array.isArray(value)) return printText(value, what)
  // Hono's JSX may give a promise for its text, which printText refuses.
  return value instanceof Html ? value : new Html(printText(value, what))
}

/** A value in an element's content, the commonest place by far. */
export function printHtml(value: unknown, what: string): string {
  if (typeof value === 'string') return escape(value)
  return typeof value === 'number' ? formatNumber(value) : inText(printable(value, what))
}

/** A value for a script, where lists and records have a spelling too. */
export function scriptable(value: unknown, what: string): unknown {
  return isGenerator(value) || value instanceof Promise || typeof value === 'function'
    ? printable(value, what)
    : value
}
