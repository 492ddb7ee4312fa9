/** A value as the database holds it. */
export type Stored = string | number | Uint8Array | null

/** SQL with a `?` for each value. */
export interface Statement {
  sql: string
  params: Stored[]
}

/** A row as it comes from the database. */
export type StoredRow = Record<string, unknown>

/** All that the mapper needs of a database. */
export interface Driver {
  run(statement: Statement): Promise<StoredRow[]>
}
