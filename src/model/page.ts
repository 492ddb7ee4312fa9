import { checkOptions, type Query } from './arguments.ts'
import { timeOf } from './dates.ts'
import type { Stored } from './driver.ts'
import { ModelError } from './error.ts'
import { includer } from './include.ts'
import { injectionsOf, rowsOf, selectionOf } from './read.ts'
import { keyOf, type TableMeta } from './schema.ts'
import { describe, type Source } from './source.ts'
import type { Clause } from './sql/bindings.ts'
import { after, type OrderTerm } from './sql/order.ts'
import { select, sortAlias } from './sql/select.ts'
import type { RowState } from './state.ts'

const OPTIONS = ['order', 'count', 'after', 'fields', 'inject', 'include']
const MOST_TERMS = 12

/** A cursor comes from a client. An app answers an error that has a response with that, not with a 500. */
class CursorError extends ModelError {
  getResponse(): Response {
    return new Response('This is not the address of a page', { status: 400 })
  }
}

/** The key comes last, so that no two rows tie. It runs the same way as the term before it, as an index does. */
function totalOrder(meta: TableMeta, terms: OrderTerm[] = []): OrderTerm[] {
  const descending = terms.at(-1)?.descending ?? false
  const missing = keyOf(meta, 'page with count and offset').filter(
    (key) => !terms.some(({ column }) => column === key),
  )
  const order = [...terms, ...missing.map((column) => ({ column, descending, nullsFirst: !descending }))]
  if (order.length > MOST_TERMS) throw new ModelError(`findPage orders by at most ${MOST_TERMS} columns`)
  return order
}

/** Tells one order's cursors from another's, without naming its columns. */
function signature(order: OrderTerm[]): number {
  const text = order.map(({ column, descending, nullsFirst }) => [column.name, descending, nullsFirst]).join()
  return Array.from(text).reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 99_991, 0)
}

/** A cursor is base64url of JSON: the order's signature, then what the last row was sorted by. */
function writeCursor(order: OrderTerm[], values: unknown[]): string {
  const plain = values.map((value) => (value instanceof Uint8Array ? [...value] : value))
  const bytes = new TextEncoder().encode(JSON.stringify([signature(order), ...plain]))
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

function parseCursor(cursor: unknown): unknown[] {
  try {
    const binary = atob((cursor as string).replaceAll('-', '+').replaceAll('_', '/'))
    return [
      ...JSON.parse(new TextDecoder().decode(Uint8Array.from(binary, (letter) => letter.charCodeAt(0)))),
    ]
  } catch {
    return []
  }
}

function readCursor(order: OrderTerm[], cursor: unknown): Stored[] {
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

/** Keyset paging: a page starts after the last row of the one before, however the table has changed. */
export async function findPage(
  source: Source,
  query: Query,
): Promise<{ rows: RowState[]; next: string | undefined }> {
  const meta = source.meta ?? (await describe(source))
  const { filter, options } = query(meta)
  checkOptions(options, OPTIONS)
  const selection = selectionOf(meta, options)
  const { count } = selection
  if (!count) throw new ModelError('findPage needs a count of 1 or more')
  if (options.inject !== undefined) selection.injections = await injectionsOf(source, meta, options)
  const include = includer(source, options.include)
  const order = totalOrder(meta, selection.order)
  const within = (range: Clause): Clause =>
    filter ? (bindings) => `${filter(bindings)} and ${range(bindings)}` : range
  const ranges =
    (options.after ?? '') === '' ? [filter] : after(meta, order, readCursor(order, options.after)).map(within)

  let rows: RowState[] = []
  let last: unknown[] = []
  for (const range of ranges) {
    const due = count - rows.length
    if (due < 0) break
    // One row more shows whether there is a next page.
    const statement = select(meta, { ...selection, filter: range, order, count: due + 1, withSortKeys: true })
    const result = await source.family.connection.read(statement)
    const stored = result.rows[due - 1]
    if (stored) last = order.map((_, i) => stored[result.columns.indexOf(sortAlias(i))])
    rows = rows.concat(rowsOf(source, selection, result))
  }
  const next = rows.splice(count).length > 0 ? writeCursor(order, last) : undefined
  if (include) await include(rows)
  return { rows, next }
}
