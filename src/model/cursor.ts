import { fromBase64Url, toBase64Url } from '../bytes/base64.ts'
import { utf8 } from '../bytes/utf8.ts'
import { timeOf } from './dates.ts'
import type { Stored } from './driver.ts'
import { ModelError } from './error.ts'
import type { OrderTerm } from './sql/order.ts'

/** A cursor comes from a client. An app answers an error that has a response with that, not with a 500. */
class CursorError extends ModelError {
  getResponse(): Response {
    return new Response('This is not the address of a page', { status: 400 })
  }
}

/** Tells one order's cursors from another's, without naming its columns. */
function signature(order: OrderTerm[]): number {
  const text = order.map(({ column, descending, nullsFirst }) => [column.name, descending, nullsFirst]).join()
  return Array.from(text).reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 99_991, 0)
}

/** A cursor is base64url of JSON: the order's signature, then what the last row was sorted by. */
export function writeCursor(order: OrderTerm[], values: unknown[]): string {
  const plain = values.map((value) => (value instanceof Uint8Array ? [...value] : value))
  return toBase64Url(utf8(JSON.stringify([signature(order), ...plain])))
}

function parseCursor(cursor: unknown): unknown[] {
  try {
    return [...JSON.parse(new TextDecoder().decode(fromBase64Url(cursor as string)))]
  } catch {
    return []
  }
}

export function readCursor(order: OrderTerm[], cursor: unknown): Stored[] {
  const [signed, ...values] = parseCursor(cursor)
  const fits = (value: unknown, i: number): boolean => {
    const { mixed, type } = order[i].column
    if (value === null) return true
    if (mixed && type === 'date') return typeof value === 'number' && timeOf(value, 'epoch-ms') !== undefined
    return (
      typeof value === 'string' ||
      Number.isFinite(value) ||
      (Array.isArray(value) && value.every(Number.isInteger))
    )
  }
  if (signed !== signature(order) || values.length !== order.length || !values.every(fits))
    throw new CursorError('after takes the next of an earlier page with the same order, which this is not')
  return values.map((value) => (Array.isArray(value) ? Uint8Array.from(value) : (value as Stored)))
}
