import type { Stored } from '../driver.ts'
import { ModelError } from '../error.ts'
import { type Column, columnOf, type TableMeta } from '../schema.ts'
import { type Bindings, type Clause, qualified } from './bindings.ts'
import { comparable } from './mixed.ts'
import { compare } from './where.ts'

export interface OrderTerm {
  column: Column
  descending: boolean
  nullsFirst: boolean
}

const TERM = /\s*(?:"((?:[^"]|"")+)"|([^\s,"]+))(?:\s+(asc|desc))?(?:\s+nulls\s+(first|last))?\s*(,|$)/iy
const LONGEST_ORDER = 1000

export function parseOrder(meta: TableMeta, order: unknown): OrderTerm[] {
  const text = typeof order === 'string' && order.length <= LONGEST_ORDER ? order : ''
  const terms: OrderTerm[] = []
  TERM.lastIndex = 0
  for (let match; (match = TERM.exec(text));) {
    const [, quoted, bare, direction, nulls, comma] = match
    const column = columnOf(meta, bare ?? quoted.replaceAll('""', '"'))
    const descending = direction?.toLowerCase() === 'desc'
    const nullsFirst = nulls ? nulls.toLowerCase() === 'first' : !descending
    if (!terms.some((term) => term.column === column)) terms.push({ column, descending, nullsFirst })
    if (!comma) return terms
  }
  throw new ModelError(
    `The order ${text && `${JSON.stringify(text)} `}is not a list of columns, each with asc or desc`,
  )
}

export function sortKey(meta: TableMeta, { column }: OrderTerm): string {
  return comparable(qualified(meta, column), column)
}

export function orderBy(meta: TableMeta, terms: OrderTerm[]): string {
  const written = terms.map((term) => {
    const nulls = term.nullsFirst === term.descending ? ` nulls ${term.nullsFirst ? 'first' : 'last'}` : ''
    return sortKey(meta, term) + (term.descending ? ' desc' : '') + nulls
  })
  return written.join(', ')
}

/** Rows that sort after some values, among those whose first column is null just if the first value is. */
function beyond(
  meta: TableMeta,
  [term, ...terms]: OrderTerm[],
  [value, ...values]: Stored[],
  bindings: Bindings,
): string {
  const rest =
    terms.length > 0
      ? `(${after(meta, terms, values)
          .map((range) => range(bindings))
          .join(' or ')})`
      : ''
  if (value === null) return `(${sortKey(meta, term)} is null and ${rest || 'false'})`
  const sign = term.descending ? '<' : '>'
  const test = (comparator: string): string =>
    compare(qualified(meta, term.column), term.column, comparator, value, bindings)
  return rest ? `(${test(`${sign}=`)} and (${test(sign)} or ${rest}))` : test(sign)
}

/**
 * The rows that sort after some values, as ranges that follow one another. Nulls are a range apart, since
 * with an `or` between them neither could be found by an index.
 */
export function after(meta: TableMeta, terms: OrderTerm[], values: Stored[]): Clause[] {
  const [first] = terms
  const ranges: Clause[] = [(bindings) => beyond(meta, terms, values, bindings)]
  if (values[0] === null && first.nullsFirst) ranges.push(() => `${sortKey(meta, first)} is not null`)
  if (values[0] !== null && !first.nullsFirst && first.column.nullable)
    ranges.push(() => `${qualified(meta, first.column)} is null`)
  return ranges
}
