import type { DatabaseSync } from 'node:sqlite'
import { introspection, metaOf } from '../../model/introspect.ts'
import type { TableMeta } from '../../model/schema.ts'

const TABLES =
  "select name from pragma_table_list where schema = 'main' and type <> 'shadow' and name not glob 'sqlite_*' order by name"

/** The tables and views of a database. */
export function tableNames(database: DatabaseSync): string[] {
  return database
    .prepare(TABLES)
    .all()
    .map(({ name }) => String(name))
}

export function describeTable(database: DatabaseSync, name: string): TableMeta {
  const results = introspection(name).map(({ sql }) =>
    database.prepare(sql).all({ '?1': name }).map(Object.values),
  )
  return metaOf(name, results)
}
