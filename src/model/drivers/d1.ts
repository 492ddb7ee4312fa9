import type { Driver, Result } from '../driver.ts'

interface D1Statement {
  bind(...values: unknown[]): D1Statement
  raw(options: { columnNames: true }): Promise<unknown[][]>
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
  return {
    async run(statements) {
      const bound = statements.map(({ sql, params }) => conn.prepare(sql).bind(...params))
      if (bound.length > 1) return (await conn.batch(bound)).map(tabulate)
      // Only a lone statement can be had as arrays, which spares the binding an object for each row.
      const rows = await bound[0].raw({ columnNames: true })
      return [{ columns: (rows.shift() ?? []) as string[], rows }]
    },
  }
}
