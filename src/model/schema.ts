import { ModelError } from './error.ts'

export type ColumnType =
  | 'integer'
  | 'bigint'
  | 'real'
  | 'numeric'
  | 'text'
  | 'boolean'
  | 'date'
  | 'json'
  | 'blob'
  | 'any'

/** The one form in which a column holds all its values. */
export type ColumnFormat =
  | 'datetime'
  | 'date'
  | 'iso'
  | 'epoch'
  | 'epoch-ms'
  | 'boolean'
  | 't/f'
  | 'json'
  | 'bigint'

export interface Column {
  name: string
  type: ColumnType
  nullable?: true
  /** The database computes it, so it cannot be written. */
  generated?: true
  /** It is the rowid, which the database fills in. */
  rowid?: true
  /** As an SQL expression. */
  default?: string
  /** How dates and booleans are written. */
  format?: ColumnFormat
  /** Nothing says that its dates or booleans are all in one form, so SQL must allow for any. */
  mixed?: true
  /** Noted for mixed dates only. */
  indexed?: true
}

export interface ForeignKey {
  columns: string[]
  table: string
  /** Empty for the other table's primary key. */
  to: string[]
}

/** What the mapper knows of a table. The build derives it from the migrations. It is plain data. */
export interface TableMeta {
  name: string
  columns: Column[]
  /** The primary key's columns. */
  key: string[]
  foreignKeys?: ForeignKey[]
  /** Columns that are unique only among the rows that meet some SQL. */
  partlyUnique?: { columns: string[]; where: string }[]
  /** Each insert adds a row with the next rowid, and no trigger adds or removes rows. */
  sequential?: true
  /** It has a partial index or, being a view, may read one. SQLite must see a query's values to use that. */
  partlyIndexed?: true
}

/** As in SQL, case does not matter. */
export function isSameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase()
}

/** In any order. */
export function isSameColumns(a: string[], b: string[]): boolean {
  return a.length === b.length && a.every((name) => b.includes(name))
}

export function findColumn({ columns }: TableMeta, name: unknown): Column | undefined {
  if (typeof name !== 'string') return undefined
  return columns.find((each) => each.name === name) ?? columns.find((each) => isSameName(each.name, name))
}

export function columnOf(meta: TableMeta, name: unknown): Column {
  const column = findColumn(meta, name)
  if (column) return column
  const known = meta.columns.map((each) => each.name).join(', ')
  const given = typeof name === 'string' ? JSON.stringify(name.slice(0, 100)) : `named by this ${typeof name}`
  throw new ModelError(`${meta.name} has no column ${given}; its columns are ${known}`)
}

/** The column that a property stands for. Properties, unlike SQL, mind case. */
export function propertyOf(meta: TableMeta, name: string): Column {
  const column = columnOf(meta, name)
  if (column.name !== name) throw new ModelError(`${meta.name} spells the column ${name} as ${column.name}`)
  return column
}

export function keyOf(meta: TableMeta, remedy: string): Column[] {
  if (meta.key.length === 0) throw new ModelError(`${meta.name} has no primary key; ${remedy}`)
  return meta.key.map((name) => columnOf(meta, name))
}

/** Whether an insert sets the column to the time, unless it is given a value. */
export function isStamped({ name, generated }: Column): boolean {
  return (name === 'created_at' || name === 'updated_at') && !generated
}

export function isNumeric({ type }: Column): boolean {
  return type === 'integer' || type === 'real' || type === 'numeric' || type === 'bigint'
}

/**
 * The columns of a child that refer to a parent, each with the parent's own: those named in `by`, else the
 * one foreign key between the two, else `<parent>_id` as in Orbit.
 */
export function linkBetween(
  child: TableMeta,
  parent: TableMeta,
  parentName: string,
  by?: string | readonly string[],
): [child: Column, parent: Column][] {
  const declared = child.foreignKeys?.filter(({ table }) => isSameName(table, parent.name)) ?? []
  const usual = declared.length === 1 ? declared[0].columns : [`${parentName}_id`]
  if (by === undefined && !findColumn(child, usual[0])) {
    const count = declared.length > 1 ? 'several foreign keys' : 'no foreign key'
    throw new ModelError(
      `${child.name} has ${count} to ${parent.name}, and no ${usual[0]}; name the column in by`,
    )
  }
  const from = [by ?? usual].flat().map((name) => columnOf(child, name))
  const named = declared.find(({ columns }) => columns.join() === from.map(({ name }) => name).join())?.to
  const to = named?.length ? named : parent.key
  if (to.length !== from.length || to.length === 0)
    throw new ModelError(
      `${child.name} refers to ${parent.name} by ${from.length} column(s), but its key has ${to.length}`,
    )
  return from.map((column, i) => [column, columnOf(parent, to[i])])
}
