import { decode } from './codec.ts'
import type { Result } from './driver.ts'
import { ModelError } from './error.ts'
import { MIGRATE } from './failure.ts'
import type { Column } from './schema.ts'
import { type Source, Sourced, sourceOf } from './source.ts'

/** Columns, each with its place in a result's rows. */
type Layout = { column: Column; index: number }[]

/** Assignment to `__proto__` would set the prototype. */
export function put(record: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== '__proto__') record[name] = value
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true })
}

function layoutOf({ table }: Source, columns: Column[], result: Result): Layout {
  return columns.map((column) => {
    const index = result.columns.indexOf(column.name)
    if (index < 0)
      throw new ModelError(`The database has no such column: ${table}.${column.name}; ${MIGRATE}`)
    return { column, index }
  })
}

/** What a row remembers of the database. Its own properties are its columns. */
export class RowState extends Sourced {
  [column: string]: unknown
  #layout: Layout | undefined
  /** The row as last read or written, or `undefined` if it is not in the database. */
  #stored: unknown[] | undefined
  #extras: string[] | undefined

  /** The rows of a result, which must have these columns. */
  static from(source: Source, columns: Column[], result: Result): RowState[] {
    if (result.rows.length === 0) return []
    const layout = layoutOf(source, columns, result)
    const rows: RowState[] = []
    for (let i = 0; i < result.rows.length; i++) {
      const stored = result.rows[i]
      const row = new source.Row(source)
      row.#layout = layout
      row.#stored = stored
      for (let j = 0; j < layout.length; j++) {
        const { column, index } = layout[j]
        put(row, column.name, decode(column, stored[index]))
      }
      rows.push(row)
    }
    return rows
  }

  /** Takes in what a write returned. A column that `isKept` picks has been changed again meanwhile. */
  static reload(row: RowState, result: Result, isKept: (column: Column) => boolean): void {
    const source = sourceOf(row)
    row.#layout = layoutOf(source, source.meta!.columns, result)
    const stored = (row.#stored = result.rows[0])
    for (const { column, index } of row.#layout) {
      if (!isKept(column)) put(row, column.name, decode(column, stored[index]))
    }
  }

  static forget(row: RowState): void {
    row.#layout = row.#stored = undefined
  }

  /** What the database held in each column that was read, or `undefined` for a row that is not there. */
  static storedOf(row: RowState): Map<Column, unknown> | undefined {
    return row.#layout && new Map(row.#layout.map(({ column, index }) => [column, row.#stored![index]]))
  }

  /** Notes a property that was asked for with the row, by `inject` or `include`. */
  static addExtra(row: RowState, name: string): void {
    ;(row.#extras ??= []).push(name)
  }

  static extrasOf(row: RowState): string[] {
    return row.#extras ?? []
  }
}

/** A column's value, never a method of the same name. */
export function own(record: object, { name }: Column): unknown {
  return Object.hasOwn(record, name) ? (record as Record<string, unknown>)[name] : undefined
}
