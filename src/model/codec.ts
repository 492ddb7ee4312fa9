import { formatOfTime, formatTime, timeOf } from './dates.ts'
import type { Stored } from './driver.ts'
import { ModelError } from './error.ts'
import { type Column, isNumeric } from './schema.ts'

export const TRUE: unknown[] = [1, 't', 'T', 'true', 'True', 'TRUE']
export const FALSE: unknown[] = [0, 'f', 'F', 'false', 'False', 'FALSE']

/** D1's limit on a value. Local D1 takes more, so without this check the failure would wait for release. */
const MOST_BYTES = 2_000_000
const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

function toBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined
}

function toBoolean(value: unknown): boolean | undefined {
  if (value === 1 || value === 0) return value === 1
  if (value === true || value === '1' || TRUE.includes(value)) return true
  return value === false || value === '0' || FALSE.includes(value) ? false : undefined
}

/** Whether a number could be a 64-bit integer that has been rounded. */
function mayBeRounded(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) <= 2 ** 63
}

function toNumber(value: unknown, { type }: Column): number | undefined {
  const kind = typeof value
  if (kind === 'string' ? !NUMERAL.test(value as string) : kind === 'object' || kind === 'symbol')
    return undefined
  const number = Number(value)
  const isInexact =
    type === 'integer' || kind === 'bigint'
      ? Math.abs(number) > Number.MAX_SAFE_INTEGER
      : type !== 'real' && mayBeRounded(number)
  return Number.isFinite(number) && !isInexact ? number : undefined
}

/** As digits, which the column's affinity turns into an exact integer. */
function toBigInteger(value: unknown): string | undefined {
  const isWhole =
    typeof value === 'bigint' ||
    Number.isSafeInteger(value) ||
    (typeof value === 'string' && /^-?\d{1,19}$/.test(value))
  const whole = isWhole ? BigInt(value as string) : undefined
  return whole !== undefined && BigInt.asIntN(64, whole) === whole ? String(whole) : undefined
}

function toDate({ format, mixed }: Column, value: unknown, before: unknown): Stored | undefined {
  const time = timeOf(value, mixed ? undefined : format)
  if (time === undefined) return undefined
  if (!mixed) return format === 'epoch' ? Math.floor(time / 1000) : formatTime(time, format)
  const stored = formatTime(time, formatOfTime(before) ?? format)
  // Milliseconds near 1970 would be read back as seconds.
  return typeof stored === 'number' && timeOf(stored) !== time ? formatTime(time) : stored
}

function toJson(value: unknown): string | undefined {
  try {
    return JSON.stringify(value)
  } catch {
    return undefined
  }
}

function convert(column: Column, value: unknown, before?: unknown): Stored | undefined {
  switch (column.type) {
    case 'integer':
    case 'real':
    case 'numeric':
      return toNumber(value, column)
    case 'bigint':
      return toBigInteger(value)
    case 'text':
      if (typeof value === 'string') return value
      // D1 binds numbers as doubles, so 42 would be stored as '42.0'.
      return typeof value === 'bigint' || Number.isFinite(value) ? String(value) : undefined
    case 'boolean': {
      const truth = toBoolean(value)
      if (truth === undefined) return undefined
      if (column.format === 't/f' || before === 't' || before === 'f') return truth ? 't' : 'f'
      return Number(truth)
    }
    case 'date':
      return toDate(column, value, before)
    case 'json':
      return toJson(value)
    case 'blob':
      return toBytes(value)
    case 'any':
      return typeof value === 'string' ? value : (toBytes(value) ?? toNumber(value, column))
  }
}

const WANTED: Record<Column['type'], string> = {
  integer: 'a number within ±(2^53 - 1)',
  bigint: 'an integer of at most 64 bits',
  real: 'a finite number',
  numeric: 'a number within ±(2^53 - 1)',
  text: 'a string',
  boolean: 'true or false',
  date: 'a valid Date of the years 0 to 9999',
  json: 'what JSON can hold',
  blob: 'bytes',
  any: 'a string, a number or bytes',
}

function refuse({ name, type }: Column, value: unknown): never {
  if (value === undefined) throw new ModelError(`The value for ${name} is undefined; pass null to mean NULL`)
  const kind = value instanceof Date ? 'Date' : Array.isArray(value) ? 'list' : typeof value
  const given = kind === 'number' || kind === 'bigint' || kind === 'boolean' ? String(value) : `this ${kind}`
  const wantsFormat = (kind === 'Date' && type !== 'date') || (kind === 'bigint' && type === 'integer')
  const remedy = wantsFormat ? '; to store such values, give the column a format in the columns setting' : ''
  throw new ModelError(`${name} takes ${WANTED[type]}, which ${given} is not${remedy}`)
}

function isTooLarge(value: string | Uint8Array): boolean {
  if (value.length > MOST_BYTES) return true
  const mayBe = typeof value === 'string' && value.length > MOST_BYTES / 3
  return mayBe && new TextEncoder().encode(value).length > MOST_BYTES
}

/** A value as its column stores it. A date or a boolean keeps the form of the one that it replaces. */
export function encode(column: Column, value: unknown, before?: unknown): Stored {
  if (value === null) return null
  const stored = convert(column, value, before) ?? refuse(column, value)
  if (typeof stored === 'number') return stored
  if (isTooLarge(stored))
    throw new ModelError(`The value for ${column.name} is over D1's limit of 2,000,000 bytes`)
  if (typeof stored === 'string' && !stored.isWellFormed())
    throw new ModelError(`The text for ${column.name} has half of a surrogate pair, which UTF-8 cannot hold`)
  return stored
}

/** A value to compare a column with. Text from a request that is no number just matches no number. */
export function encodeOperand(column: Column, value: unknown): Stored {
  if (value === null) return null
  if (column.type === 'date') {
    const time = timeOf(value, column.mixed ? undefined : column.format) ?? refuse(column, value)
    return column.mixed ? time : formatTime(time, column.format)
  }
  if (column.mixed) return Number(toBoolean(value) ?? refuse(column, value))
  return (
    convert(column, value) ?? (isNumeric(column) && typeof value === 'string' ? value : refuse(column, value))
  )
}

function exactNumber(stored: unknown, { name }: Column): unknown {
  if (typeof stored !== 'number' || !mayBeRounded(stored)) return stored
  throw new ModelError(
    `${name} holds an integer beyond 2^53, which D1 rounds; give the column the format 'bigint', or cast it to text`,
  )
}

function fromJson(stored: unknown): unknown {
  try {
    return typeof stored === 'string' ? JSON.parse(stored) : stored
  } catch {
    return stored
  }
}

/**
 * A stored value as a row shows it. One that does not fit its column's type is given as it is. Bytes are
 * copied, so that a change to them can be seen.
 */
export function decode(column: Column, stored: unknown): unknown {
  if (typeof stored === 'object') return stored && Uint8Array.from(stored as number[])
  switch (column.type) {
    case 'integer':
    case 'numeric':
    case 'any':
      return exactNumber(stored, column)
    case 'text':
      return typeof stored === 'string' ? stored : String(stored)
    case 'boolean':
      return toBoolean(stored) ?? stored
    case 'date': {
      const time = timeOf(stored, column.mixed ? undefined : column.format)
      return time === undefined ? stored : new Date(time)
    }
    case 'bigint':
      return /^-?\d+$/.test(String(exactNumber(stored, column))) ? BigInt(stored as string) : stored
    case 'json':
      return fromJson(stored)
    case 'real':
    case 'blob':
      return stored
  }
}

/** The time, for `created_at` or `updated_at`, in a form that the column takes. */
export function stamp(column: Column, now: number, before?: unknown): Stored {
  const format = (column.type === 'date' && !column.mixed ? undefined : formatOfTime(before)) ?? column.format
  if (format !== 'epoch' && format !== 'epoch-ms' && !isNumeric(column)) return formatTime(now, format)
  const number = format === 'epoch-ms' ? now : Math.floor(now / 1000)
  return column.type === 'text' ? String(number) : number
}
