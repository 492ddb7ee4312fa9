import type { Statement } from '../driver.ts'
import type { Column, TableMeta } from '../schema.ts'
import { Bindings, type Clause, qualified, quote } from './bindings.ts'
import { nearTop } from './mixed.ts'
import { orderBy, type OrderTerm, sortKey } from './order.ts'
import { whereClause } from './where.ts'

/** Columns of a parent's table, to be read as if they were the row's own. */
export interface Injection {
  parent: TableMeta
  link: [child: Column, parent: Column][]
  fields: [field: Column, alias: string][]
}

/** A query, with every name in it checked. */
export interface Selection {
  filter?: Clause
  fields?: Column[]
  injections?: Injection[]
  distinct?: boolean
  order?: OrderTerm[]
  count?: number
  offset?: number
  /** With a count of 1. */
  isFirstOnly?: boolean
  /** Whether to read what each row is sorted by too, under the names that `sortAlias` gives. */
  withSortKeys?: boolean
}

const PARENT = '"rotas.parent"'

export function sortAlias(index: number): string {
  return `rotas.sort.${index}`
}

/** D1 would round a 64-bit integer on its way out. */
function exact(sql: string, { type }: Column): string {
  return type === 'bigint' ? `cast(${sql} as text)` : sql
}

/** Each column has a name of its own, since a batch gives rows as objects. */
export function projection(meta: TableMeta, fields?: Column[]): string {
  if (!fields && !meta.columns.some(({ type }) => type === 'bigint')) return '*'
  return (fields ?? meta.columns)
    .map((column) => `${exact(qualified(meta, column), column)} as ${quote(column.name)}`)
    .join(', ')
}

/** A subquery, not a join, so that the rest of the statement has the columns of just one table. */
function fromParent(meta: TableMeta, { parent, link }: Injection, what: string): string {
  const tests = link.map(([from, to]) => `${PARENT}.${quote(to.name)} = ${qualified(meta, from)}`)
  return `(select ${what} from ${quote(parent.name)} as ${PARENT} where ${tests.join(' and ')})`
}

export function select(meta: TableMeta, selection: Selection, bindings = new Bindings()): Statement {
  const { filter, injections = [], distinct, order = [], count, offset } = selection
  const columns = [projection(meta, selection.fields)]
  const tests = filter ? [filter(bindings)] : []
  for (const injection of injections) {
    tests.push(`exists ${fromParent(meta, injection, '1')}`)
    for (const [field, alias] of injection.fields)
      columns.push(
        `${fromParent(meta, injection, exact(`${PARENT}.${quote(field.name)}`, field))} as ${quote(alias)}`,
      )
  }
  if (selection.withSortKeys)
    columns.push(...order.map((term, i) => `${exact(sortKey(meta, term), term.column)} as "${sortAlias(i)}"`))

  const from = `from ${quote(meta.name)}`
  if (order[0]?.column.indexed && count && !distinct) {
    const among = `${from} where ${tests.map((test) => `${test} and`).join(' ')}`
    tests.push(nearTop(qualified(meta, order[0].column), order[0], among, count + (offset ?? 0), bindings))
  }
  let sql = `select ${distinct ? 'distinct ' : ''}${columns.join(', ')} ${from}`
  if (tests.length > 0) sql += ` where ${tests.join(' and ')}`
  if (order.length > 0) sql += ` order by ${orderBy(meta, order)}`
  // The plus keeps SQLite from planning the statement a second time once it has seen the value.
  if (selection.isFirstOnly) sql += ' limit 1'
  else if (count !== undefined || offset !== undefined) sql += ` limit +${bindings.add(count ?? -1)}`
  if (offset !== undefined) sql += ` offset ${bindings.add(offset)}`
  return bindings.statement(sql)
}

export function countRows(meta: TableMeta, filter: Clause | undefined, bindings: Bindings): Statement {
  return bindings.statement(
    `select count(*) as "count" from ${quote(meta.name)}${whereClause(filter, bindings)}`,
  )
}
