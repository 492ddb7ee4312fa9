// What the driver and the gateway send each other. They are deployed apart, so version 1 must stay readable.
import { fromBase64, toBase64 } from '../../../bytes/base64.ts'
import type { Stored } from '../../driver.ts'

/** On every request and answer. An answer without it came from something in between. */
export const VERSION_HEADER = 'rotas-gateway'
export const VERSION = '1'

/** The status of an answer that carries the database's own error. */
export const DATABASE_FAILED = 422

/** A Worker has 128 MB, and holds a request several times over: as bytes, as text and parsed. */
const MOST_BYTES = 16 * 2 ** 20
const MOST_STATEMENTS = 10_000
const SHORTEST_SECRET = 32

/** JSON has no bytes, no infinity and no negative zero. */
type Sent = string | number | null | { bytes: string } | { number: string }

/** Why a batch cannot be taken, if it cannot. */
export function excess(bytes: number, statements = 0): string | undefined {
  if (bytes <= MOST_BYTES && statements <= MOST_STATEMENTS) return undefined
  return 'The D1 gateway takes at most 16 MiB and 10,000 statements at once; split the work into smaller parts'
}

/** A secret without the line end that a shell or a paste leaves on it, unless it is unfit to be one. */
export function usableSecret(secret: unknown): string | undefined {
  const text = typeof secret === 'string' ? secret.trim() : ''
  return text.length >= SHORTEST_SECRET && /^[!-~]+$/.test(text) ? text : undefined
}

export const SECRET_RULE = `at least ${SHORTEST_SECRET} ASCII characters with no spaces, such as "openssl rand -hex 32" prints`

/** D1 gives a blob as a list of byte values. */
export function toSent(value: unknown): Sent {
  if (value === null || typeof value === 'string') return value
  if (Object.is(value, -0)) return { number: '-0' }
  if (typeof value === 'number') return Number.isFinite(value) ? value : { number: String(value) }
  if (value instanceof Uint8Array || value instanceof ArrayBuffer || Array.isArray(value))
    return { bytes: toBase64(new Uint8Array(value as Uint8Array)) }
  throw new TypeError(`A database takes strings, numbers, bytes and null, not this ${typeof value}`)
}

export function fromSent(value: unknown): Stored {
  if (value === null || typeof value === 'string' || typeof value === 'number') return value
  const { bytes, number } = value as Record<string, unknown>
  if (typeof bytes === 'string') return fromBase64(bytes)
  if (typeof number === 'string' && /^(?:-0|-?Infinity|NaN)$/.test(number)) return Number(number)
  throw new TypeError('a value is a string, a number, null or { "bytes": base64 }')
}
