import type { Stored } from './driver.ts'
import { ModelError } from './error.ts'
import type { Column } from './schema.ts'

const DATE = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/

/** Text with no zone is UTC, as in SQLite. A number is seconds since 1970, or milliseconds if too large for that. */
function toDate(value: unknown): Date | undefined {
  let date = value
  if (typeof value === 'number') date = new Date(Math.abs(value) < 1e11 ? value * 1000 : value)
  const parts = typeof value === 'string' && DATE.exec(value)
  if (parts) date = new Date(`${parts[1]}T${parts[2] ?? '00:00'}${parts[3] ?? 'Z'}`)
  return date instanceof Date && date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999
    ? date
    : undefined
}

/** SQLite's own format, so that saved dates sort and compare with CURRENT_TIMESTAMP. */
function formatDate(date: Date): string {
  return date
    .toISOString()
    .replace('T', ' ')
    .replace(/(?:\.000)?Z/, '')
}

function toBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined
}

function toNumber(value: unknown, whole: boolean): number | undefined {
  const isNumeral = typeof value === 'string' && /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(value)
  if (typeof value !== 'number' && typeof value !== 'bigint' && typeof value !== 'boolean' && !isNumeral)
    return undefined
  const number = Number(value)
  const inexact = (whole || typeof value === 'bigint') && Math.abs(number) > Number.MAX_SAFE_INTEGER
  return Number.isFinite(number) && !inexact ? number : undefined
}

function convert({ type }: Column, value: unknown): Stored | undefined {
  switch (type) {
    case 'integer':
    case 'real':
      return toNumber(value, type === 'integer')
    case 'text':
      // D1 binds numbers as doubles, so 42 would be stored as '42.0'.
      return typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value)
        ? String(value)
        : undefined
    case 'boolean':
      return typeof value === 'boolean' || value === 0 || value === 1 ? Number(value) : undefined
    case 'date': {
      const date = toDate(value)
      return date && formatDate(date)
    }
    case 'json':
      return JSON.stringify(value)
    case 'blob':
      return toBytes(value)
    case 'any':
      return typeof value === 'string' ? value : (toBytes(value) ?? toNumber(value, false))
  }
}

const WANTED: Record<Column['type'], string> = {
  integer: 'a number within ±(2^53 - 1)',
  real: 'a finite number',
  text: 'a string',
  boolean: 'true or false',
  date: 'a valid Date',
  json: 'what JSON can hold',
  blob: 'bytes',
  any: 'a string, a number or bytes',
}

/** A value as its column stores it. */
export function encode(column: Column, value: unknown): Stored {
  if (value === null) return null
  if (value === undefined)
    throw new ModelError(`The value for ${column.name} is undefined; pass null to mean NULL`)
  const stored = convert(column, value)
  if (stored !== undefined) return stored
  const given =
    typeof value === 'object' || typeof value === 'string' ? `this ${typeof value}` : String(value)
  throw new ModelError(`${column.name} takes ${WANTED[column.type]}, which ${given} is not`)
}

/** A value to compare a column with. Text from a request that is no number just matches no number. */
export function encodeOperand(column: Column, value: unknown): Stored {
  const isNumeric = column.type === 'integer' || column.type === 'real'
  return isNumeric && typeof value === 'string' ? (convert(column, value) ?? value) : encode(column, value)
}

/** A stored value as a row shows it. One that does not fit its column's type is given as it is. */
export function decode(column: Column, stored: unknown): unknown {
  if (Array.isArray(stored)) return Uint8Array.from(stored)
  if (stored === null) return null
  switch (column.type) {
    case 'integer':
      if (typeof stored === 'number' && Math.abs(stored) > Number.MAX_SAFE_INTEGER) {
        throw new ModelError(`${column.name} holds an integer beyond 2^53, which D1 rounds; store it as TEXT`)
      }
      return stored
    case 'boolean':
      return stored !== 0 && stored !== 'f' && stored !== 'false'
    case 'date':
      return toDate(stored) ?? stored
    case 'json':
      try {
        return typeof stored === 'string' ? JSON.parse(stored) : stored
      } catch {
        return stored
      }
    default:
      return stored
  }
}
