import { DatabaseSync } from 'node:sqlite'
import type { Driver, Result, Statement } from '../../driver.ts'
import { ModelError } from '../../error.ts'
import { bareSql } from '../../sql/bare.ts'
import { migrate } from './migrate.ts'
import { transaction } from './transaction.ts'

/** What `sqlite` takes. */
export interface SqliteOptions {
  /** A folder of migrations. Those that the file has not had are applied as it is opened. */
  migrations?: string
}

/** A driver to give a mapper as its `conn`. */
export interface SqliteDriver extends Driver {
  /** Closes the file. No statement can be run afterwards. */
  close(): void
}

/** How long to wait for another process to finish writing. */
const LOCK_WAIT_MS = 5000

function execute(database: DatabaseSync, { sql, params }: Statement): Result {
  const statement = database.prepare(sql)
  // SQLite would pass over the rest in silence.
  if (/[^\s;]/.test(bareSql(sql.slice(statement.sourceSQL.length))))
    throw new Error('This SQL holds several statements; give each by itself')
  statement.setReturnArrays(true)
  // An integer beyond 2^53 is rounded, as D1 does it, and the mapper then refuses it in the same words.
  statement.setReadBigInts(true)
  const rows = statement.all(...params) as unknown as unknown[][]
  return {
    columns: statement.columns().map(({ name }) => name),
    rows: rows.map((row) => row.map((value) => (typeof value === 'bigint' ? Number(value) : value))),
  }
}

function open(file: string, { migrations }: SqliteOptions): DatabaseSync {
  let database: DatabaseSync | undefined
  try {
    database = new DatabaseSync(file, { enableDoubleQuotedStringLiterals: true, timeout: LOCK_WAIT_MS })
    // SQLite does not look at a file until it must.
    database.exec('select 1 from sqlite_master limit 1')
    if (migrations !== undefined) migrate(database, migrations)
    return database
  } catch (cause) {
    database?.close()
    if (cause instanceof ModelError) throw cause
    throw new ModelError(`Cannot open the database ${file}: ${(cause as Error).message}`, { cause })
  }
}

/** A driver on a local SQLite file, which is made if it is not there, or on `':memory:'`. For Node only. */
export function sqlite(file: string, options: SqliteOptions = {}): SqliteDriver {
  // SQLite takes an empty name for a database that is thrown away.
  if (!file) throw new ModelError("sqlite takes the name of a file, or ':memory:'")
  const database = open(file, options)
  return {
    async run(statements) {
      const mayWrite = !statements.every(({ sql }) => /^select\b/i.test(sql))
      try {
        return transaction(database, mayWrite, () => statements.map((each) => execute(database, each)))
      } catch (cause) {
        const { code, message } = cause as Error & { code?: string }
        // D1 ends SQLite's own messages so, and the mapper knows them by it.
        throw code === 'ERR_SQLITE_ERROR' ? new Error(`${message}: SQLITE_ERROR`, { cause }) : cause
      }
    },
    close: () => database.close(),
  }
}
