import type { Driver, StoredRow } from '../driver.ts'
import { ModelError } from '../error.ts'

/** The part of a D1 binding that the mapper uses. */
export interface D1Connection {
  prepare(sql: string): { bind(...values: unknown[]): { all(): Promise<{ results: StoredRow[] }> } }
}

export function d1(conn: D1Connection | undefined): Driver {
  return {
    async run({ sql, params }) {
      if (typeof conn?.prepare !== 'function') {
        throw new ModelError(
          'There is no database; add [[d1_databases]] with binding = "DB" to wrangler.toml',
        )
      }
      try {
        return (
          await conn
            .prepare(sql)
            .bind(...params)
            .all()
        ).results
      } catch (error) {
        const missing = /no such (?:table|column): [^\s:]+/.exec(String(error))
        if (!missing) throw error
        const remedy = 'run "wrangler d1 migrations apply DB" with --local or --remote'
        throw new ModelError(`The database has ${missing[0]}; ${remedy}`, { cause: error })
      }
    },
  }
}
