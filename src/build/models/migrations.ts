import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { introspection, metaOf, type TableMeta } from '../../model/schema.ts'
import { fail, failFile, type Source } from '../problem.ts'
import { readSource } from '../source.ts'

/** A table or view as the migrations leave it. */
export interface TableSchema {
  meta: TableMeta
  /** The columns that can hold NULL. */
  nullable: string[]
  /** The columns that a new row must be given. */
  required: string[]
}

const BETWEEN_STATEMENTS = /(?:[\s;]+|--.*|\/\*[^]*?(?:\*\/|$))*/y
const STAMPED = ['created_at', 'updated_at']

/** The files of migrations/, in the order that wrangler applies them: by their leading number. */
export function listMigrations(root: string): string[] {
  const folder = join(root, 'migrations')
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return []
  const number = (name: string): number => Number(/^\d+/.exec(name)?.[0] ?? Number.MAX_SAFE_INTEGER)
  return readdirSync(folder)
    .filter((name) => name.endsWith('.sql') && name[0] !== '.')
    .sort((a, b) => number(a) - number(b) || (a < b ? -1 : 1))
    .map((name) => `migrations/${name}`)
}

/** Runs a file a statement at a time, as SQLite itself divides it, so that an error has a place. */
function run(database: DatabaseSync, source: Source): void {
  for (let at = 0; ;) {
    BETWEEN_STATEMENTS.lastIndex = at
    at += BETWEEN_STATEMENTS.exec(source.text)![0].length
    if (at >= source.text.length) return
    const rest = source.text.slice(at)
    if (/^(?:attach|vacuum|savepoint)\b/i.test(rest))
      fail({ source, at }, 'D1 does not allow this statement; remove it')
    try {
      const statement = database.prepare(rest)
      statement.run()
      at += statement.sourceSQL.length
    } catch (error) {
      const { message } = error as Error
      const near = /^near "(.+)": syntax error/.exec(message)
      fail(
        { source, at: at + (near ? Math.max(0, rest.indexOf(near[1])) : 0) },
        `${message}; mend this statement`,
      )
    }
  }
}

function describe(database: DatabaseSync, name: string): TableSchema {
  const { sql, params } = introspection(name)
  const columns = database.prepare(sql).all(...params)
  const meta = metaOf(name, columns)
  const isRowId = (column: (typeof columns)[number]): boolean =>
    column.pk === 1 && meta.key.length === 1 && /^integer$/i.test(String(column.type))
  const filled = columns.filter((column) => column.notnull || column.pk)
  const required = filled.filter(
    (column) =>
      column.dflt_value === null &&
      !column.hidden &&
      !isRowId(column) &&
      !STAMPED.includes(String(column.name)),
  )
  const names = (list: typeof columns): string[] => list.map((column) => String(column.name))
  return {
    meta,
    nullable: names(columns.filter((column) => !filled.includes(column))),
    required: names(required),
  }
}

/** Replays the migrations on an empty SQLite database, and reads the schema that results. */
export function replayMigrations(root: string): TableSchema[] {
  const files = listMigrations(root)
  const database = new DatabaseSync(':memory:', { enableDoubleQuotedStringLiterals: true })
  try {
    for (const file of files) {
      const source = readSource(root, file)
      if (source.encoding !== 'utf-8')
        failFile(file, 'this is UTF-16, which wrangler cannot apply; save it as UTF-8')
      run(database, source)
    }
    const tables =
      "select name from pragma_table_list where schema = 'main' and type <> 'shadow' and name not glob 'sqlite_*' order by name"
    return database
      .prepare(tables)
      .all()
      .map(({ name }) => {
        try {
          return describe(database, String(name))
        } catch (error) {
          return failFile(
            files.at(-1)!,
            `the view ${name} is left broken (${(error as Error).message}); mend or drop it`,
          )
        }
      })
  } finally {
    database.close()
  }
}
