import type { Statement, Stored } from '../driver.ts'
import { type Column, isSameColumns, type TableMeta } from '../schema.ts'
import { Bindings, type Clause, qualified, quote, Sql } from './bindings.ts'
import { projection } from './select.ts'
import { whereClause } from './where.ts'

/** An amount to add to a column, from `increment()`. */
export class Increment {
  readonly #by: unknown

  constructor(by: unknown) {
    this.#by = by
  }

  get by(): unknown {
    return this.#by
  }
}

/** What to write to a column. An increment's amount is already encoded. */
export type Cell = Stored | Sql | Increment

export type Assignments = [column: Column, value: Cell][]

/** The rows that the statement before it changed. D1's own figure also counts the work of triggers. */
export const CHANGES: Statement = { sql: 'select changes() as "changes"', params: [] }

export function valueOf(cell: Cell, bindings: Bindings): string {
  if (cell instanceof Sql) return `(${Sql.write(cell, bindings)})`
  return bindings.add(cell instanceof Increment ? (cell.by as Stored) : cell)
}

function settings(meta: TableMeta, values: Assignments, bindings: Bindings): string {
  const written = values.map(([column, cell]) => {
    const value = valueOf(cell, bindings)
    if (!(cell instanceof Increment)) return `${quote(column.name)} = ${value}`
    // Numbers are bound as doubles, and a sum with a double is one too.
    const amount = Number.isSafeInteger(cell.by) ? `cast(${value} as integer)` : value
    return `${quote(column.name)} = coalesce(${qualified(meta, column)}, 0) + ${amount}`
  })
  return written.join(', ')
}

export function into(meta: TableMeta, columns: Column[]): string {
  return `insert into ${quote(meta.name)} (${columns.map(({ name }) => quote(name)).join(', ')})`
}

function exists(meta: TableMeta, filter: Clause | undefined, bindings: Bindings): string {
  return `exists (select 1 from ${quote(meta.name)}${whereClause(filter, bindings)})`
}

interface InsertOptions {
  returning?: boolean
  /** Inserts nothing if a row passes this. */
  unless?: Clause
  /** Where a row has the same values in `on`, updates that row. */
  conflict?: { on: Column[]; set: Assignments }
}

export function insert(
  meta: TableMeta,
  values: Assignments,
  { returning, unless, conflict }: InsertOptions,
): Statement {
  const bindings = new Bindings()
  const cells = values.map(([, cell]) => valueOf(cell, bindings)).join(', ')
  const head = into(
    meta,
    values.map(([column]) => column),
  )
  let sql = values.length > 0 ? `${head} values (${cells})` : `insert into ${quote(meta.name)} default values`
  if (unless) sql = `${head} select ${cells} where not ${exists(meta, unless, bindings)}`
  if (conflict) {
    const on = conflict.on.map(({ name }) => name)
    const set = settings(meta, conflict.set, bindings)
    // SQLite finds a partial index only when it is given that index's own condition.
    const partial = meta.partlyUnique?.filter(({ columns }) => isSameColumns(columns, on)) ?? []
    for (const condition of partial.length > 0 ? partial.map(({ where }) => ` where ${where}`) : [''])
      sql += ` on conflict (${on.map(quote).join(', ')})${condition} do update set ${set}`
  }
  return bindings.statement(returning ? `${sql} returning ${projection(meta)}` : sql)
}

export function update(
  meta: TableMeta,
  values: Assignments,
  filter: Clause | undefined,
  returning: boolean,
): Statement {
  const bindings = new Bindings()
  const sql = `update ${quote(meta.name)} set ${settings(meta, values, bindings)}${whereClause(filter, bindings)}`
  return bindings.statement(returning ? `${sql} returning ${projection(meta)}` : sql)
}

export function remove(meta: TableMeta, filter: Clause | undefined): Statement {
  const bindings = new Bindings()
  return bindings.statement(`delete from ${quote(meta.name)}${whereClause(filter, bindings)}`)
}

/**
 * Fails, and so rolls its batch back, unless a row passes the filter. Outside a trigger SQLite has no way
 * to raise an error, but it does quote a bad JSON path.
 */
export function guard(meta: TableMeta, filter: Clause | undefined, id: number): Statement {
  const bindings = new Bindings()
  const path = `iif(${exists(meta, filter, bindings)}, '$', 'rotas guard ${id}')`
  return bindings.statement(`select json_extract('{}', ${path}) as "guard"`)
}

/** The id of the guard that an error came from, if it came from one. */
export function failedGuard(error: Error): number | undefined {
  const id = /JSON path.*'rotas guard (\d+)'/.exec(error.message)?.[1]
  return id === undefined ? undefined : Number(id)
}

/** A column of the row that was inserted `later` rows before a sequential table's newest. */
export function insertedEarlier(meta: TableMeta, column: Column, later: number): string {
  const table = quote(meta.name)
  return `select ${qualified(meta, column)} from ${table} where _rowid_ = (select max(_rowid_) from ${table}) - ${later}`
}
