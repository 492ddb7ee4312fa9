import { checkOptions, type Query } from './arguments.ts'
import { readCursor, writeCursor } from './cursor.ts'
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
