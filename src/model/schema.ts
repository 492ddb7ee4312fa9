import type { Statement, StoredRow } from './driver.ts'
import { ModelError } from './error.ts'

export type ColumnType = 'integer' | 'real' | 'text' | 'boolean' | 'date' | 'json' | 'blob' | 'any'

export interface Column {
  name: string
  type: ColumnType
  /** Whether the database computes it, so that it cannot be written. */
  generated?: boolean
}

/** What the mapper knows of a table. The build derives it from the migrations. It is plain data. */
export interface TableMeta {
  name: string
  columns: Column[]
  /** The primary key's columns. */
  key: string[]
}

/** The first that fits a declared type wins. From `int` on, this is SQLite's own order. */
const DECLARATIONS: [RegExp, ColumnType][] = [
  [/^bool/i, 'boolean'],
  [/^(?:date|timestamp)/i, 'date'],
  [/^json\b/i, 'json'],
  [/int/i, 'integer'],
  [/char|clob|text|string/i, 'text'],
  [/blob|binary/i, 'blob'],
  [/real|floa|doub|num|dec/i, 'real'],
]

/** Asks for a table's columns. The build and the mapper run the same query. */
export function introspection(table: string): Statement {
  return { sql: 'select * from pragma_table_xinfo(?) where hidden <> 1', params: [table] }
}

export function metaOf(name: string, described: StoredRow[]): TableMeta {
  const columns = described.map((row): Column => {
    const type = DECLARATIONS.find(([declared]) => declared.test(String(row.type)))?.[1] ?? 'any'
    return { name: String(row.name), type, ...(row.hidden ? { generated: true } : {}) }
  })
  const keyed = described.filter((row) => row.pk).sort((a, b) => Number(a.pk) - Number(b.pk))
  const key = keyed.length > 0 ? keyed : described.filter((row) => row.name === 'id')
  return { name, columns, key: key.map((row) => String(row.name)) }
}

/** The column of that name. As in SQL, case does not matter. */
export function columnOf(meta: TableMeta, name: string): Column {
  const column =
    meta.columns.find((each) => each.name === name) ??
    meta.columns.find((each) => each.name.toLowerCase() === String(name).toLowerCase())
  if (column) return column
  const known = meta.columns.map((each) => each.name).join(', ')
  throw new ModelError(`${meta.name} has no column ${JSON.stringify(name)}; its columns are ${known}`)
}
