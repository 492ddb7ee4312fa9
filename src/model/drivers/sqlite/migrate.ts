import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { DatabaseSync } from 'node:sqlite'
import { ModelError } from '../../error.ts'
import { migrationsIn } from './order.ts'
import { transaction } from './transaction.ts'

/** Wrangler's own record, so that a file can pass between the two. */
const RECORD = `create table if not exists d1_migrations (
  id integer primary key autoincrement,
  name text unique,
  applied_at timestamp default current_timestamp not null
)`

/** A dump's transaction cannot go inside the file's own. Wrangler takes it out too. */
const DUMP_TRANSACTION = /^\s*BEGIN TRANSACTION;([^]*)\bCOMMIT;/m

function pendingIn(database: DatabaseSync, names: string[]): string[] {
  const column = (sql: string): unknown[] =>
    database
      .prepare(sql)
      .all()
      .map(({ name }) => name)
  const tables = column("select name from sqlite_master where type = 'table'")
  // Tables with no record of migrations were made some other way, and are not ours to change.
  if (!tables.includes('d1_migrations')) return tables.length > 0 ? [] : names
  const applied = column('select name from d1_migrations')
  return names.filter((name) => !applied.includes(name))
}

/** Applies the files of a folder that the database has not had, each in a transaction of its own. */
export function migrate(database: DatabaseSync, folder: string): void {
  for (const name of pendingIn(database, migrationsIn(folder))) {
    const sql = new TextDecoder().decode(readFileSync(join(folder, name))).replace(DUMP_TRANSACTION, '$1')
    try {
      transaction(database, true, () => {
        database.exec(RECORD)
        // Another process may have got here first.
        const { changes } = database
          .prepare('insert or ignore into d1_migrations (name) values (?)')
          .run(name)
        if (changes > 0) database.exec(sql)
      })
    } catch (cause) {
      throw new ModelError(`The migration ${name} failed and was undone: ${(cause as Error).message}`, {
        cause,
      })
    }
  }
}
