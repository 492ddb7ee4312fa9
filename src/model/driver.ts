/** A value as the database holds it. */
export type Stored = string | number | Uint8Array | null

/** SQL with `?1`, `?2` and so on for its values, of which there are at most 100. */
export interface Statement {
  sql: string
  params: Stored[]
}

/** What a statement returned. With no rows, `columns` may be empty too. */
export interface Result {
  columns: string[]
  /** A blob may be a list of byte values, as D1 gives it. */
  rows: unknown[][]
}

/** All that the mapper needs of a database. */
export interface Driver {
  /**
   * Runs statements in order, in one transaction and one round trip, and never twice. If one fails, none
   * takes effect, and the error's message includes SQLite's own.
   */
  run(statements: Statement[]): Promise<Result[]>
}
