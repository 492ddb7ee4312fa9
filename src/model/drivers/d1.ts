import type { Driver, Result, Statement } from '../driver.ts'
import { areJoinable, resultsOf, unionOf } from '../sql/union.ts'

interface D1Statement {
  bind(...values: unknown[]): D1Statement
  raw(options?: { columnNames: true }): Promise<unknown[][]>
}

/** The part of a D1 binding, or of a session on one, that the mapper uses. */
export interface D1Connection {
  prepare(sql: string): D1Statement
  batch(statements: D1Statement[]): Promise<{ results: unknown[] }[]>
}

function tabulate({ results }: { results: unknown[] }): Result {
  const records = results as object[]
  return { columns: Object.keys(records[0] ?? {}), rows: records.map(Object.values) }
}

export function d1(conn: D1Connection): Driver {
  const bind = ({ sql, params }: Statement): D1Statement => conn.prepare(sql).bind(...params)
  return {
    async run(statements) {
      if (statements.length === 1) {
        // Only a lone statement can be had as arrays, which spares the binding an object for each row.
        const rows = await bind(statements[0]).raw({ columnNames: true })
        return [{ columns: (rows.shift() ?? []) as string[], rows }]
      }
      if (areJoinable(statements)) {
        const union = unionOf(statements)
        if (union) return resultsOf(statements, await bind(union).raw())
      }
      return (await conn.batch(statements.map(bind))).map(tabulate)
    },
  }
}
