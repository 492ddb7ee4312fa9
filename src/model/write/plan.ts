import { encode } from '../codec.ts'
import type { Result, Statement } from '../driver.ts'
import { ModelError } from '../error.ts'
import { type Column, findColumn, isNumeric, isSameName, type TableMeta } from '../schema.ts'
import { describe, type Source, sourceOf } from '../source.ts'
import { type Clause, Sql } from '../sql/bindings.ts'
import { type Cell, Increment } from '../sql/write.ts'
import { own, RowState } from '../state.ts'

/** What a write tells the atomic unit that it is part of, and asks of it. */
export interface Ledger {
  /** A column of a row that the unit inserts, whose value is not known until then. */
  refer(row: RowState, column: Column): Sql | undefined
  /** Whether the unit inserts a row into this table, whose key is not known until then. */
  adds(table: string): boolean
  /** Rows that take the next rowids. `row` is the one, where there is just one. */
  inserted(meta: TableMeta, count: number, row?: RowState): void
  /** Rows of the table, or of any table, may have come or gone in a way that cannot be counted. */
  disturbed(meta?: TableMeta): void
  /** A statement that aborts the unit, with this message, unless a row passes the filter. */
  guard(meta: TableMeta, filter: Clause | undefined, message: string): Statement
}

/** Statements, and what to make of their results once they are committed. */
export interface Plan<Outcome> {
  statements: Statement[]
  finish(results: Result[]): Outcome
}

/** A write, which is planned in the same way alone as in a unit. */
export type Write<Outcome> = (meta: TableMeta, ledger?: Ledger) => Plan<Outcome>

export async function perform<Outcome>(source: Source, write: Write<Outcome>): Promise<Outcome> {
  const { statements, finish } = write(source.meta ?? (await describe(source)))
  return finish(await source.family.connection.write(statements))
}

/** In `updateAll` or `upsert`: adds to a column in the database, so that no concurrent change is lost. */
export function increment(by: number | bigint = 1): Increment {
  return new Increment(by)
}

/** A row as the value of a column stands for its key, or for whichever column the foreign key names. */
function referenceTo(parent: RowState, meta: TableMeta, column: Column, ledger: Ledger | undefined): Cell {
  const { table, meta: parentMeta } = sourceOf(parent)
  const declared = meta.foreignKeys?.filter(({ columns }) => columns.includes(column.name)) ?? []
  const foreignKey = declared.find((each) => isSameName(each.table, table))
  if (declared.length > 0 && !foreignKey)
    throw new ModelError(`${column.name} refers to ${declared[0].table}, but was given a row of ${table}`)
  if (parentMeta) {
    const { key } = parentMeta
    const index = foreignKey?.columns.indexOf(column.name) ?? (key.length === 1 ? 0 : -1)
    const target = findColumn(parentMeta, foreignKey?.to[index] ?? key[index])
    if (!target) throw new ModelError(`${table} has no single key for ${column.name} to hold; pass a value`)
    const value = own(parent, target) ?? ledger?.refer(parent, target)
    if (value !== undefined) return cellOf(meta, column, value, ledger)
  }
  throw new ModelError(
    `${column.name} was given a row of ${table} that has no key yet; save that row first, or earlier in the same unit`,
  )
}

/** What to write to a column for a value. `before` is what the column holds now, where that is known. */
export function cellOf(
  meta: TableMeta,
  column: Column,
  value: unknown,
  ledger?: Ledger,
  before?: unknown,
): Cell {
  if (typeof value !== 'object') return encode(column, value, before)
  if (value instanceof Sql) return value
  if (value instanceof RowState && column.type !== 'json') return referenceTo(value, meta, column, ledger)
  if (value instanceof Increment) throw new ModelError('increment() is for updateAll and upsert')
  return encode(column, value, before)
}

export function incrementOf(column: Column, by: unknown): Increment {
  if (!isNumeric(column)) throw new ModelError(`${column.name} holds no number, so it cannot be incremented`)
  if (typeof by !== 'number' && typeof by !== 'bigint')
    throw new ModelError(`${column.name} can be incremented only by a number`)
  return new Increment(encode(column, by))
}
