import type { Web } from 'rotas'
import { Connection, type Statement } from 'rotas/internal/people'

// These go to the primary, and not through web.models: a replica could still hold a sign-in that was revoked.
function connect({ env }: Web): Connection {
  return new Connection({ conn: (env as { DB?: Connection['options']['conn'] }).DB })
}

/** The first row of a query. */
export async function read<Row extends unknown[]>(web: Web, statement: Statement): Promise<Row | undefined> {
  return (await connect(web).read(statement)).rows[0] as Row | undefined
}

/** Runs statements as one transaction. Gives whether the last returned a row. */
export async function write(web: Web, ...statements: Statement[]): Promise<boolean> {
  return (await connect(web).write(statements)).at(-1)!.rows.length > 0
}
