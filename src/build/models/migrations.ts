import { statSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync, type StatementSync } from 'node:sqlite'
import { compareMigrations, migrationsIn } from '../../model/drivers/sqlite/order.ts'
import type { TableMeta } from '../../model/schema.ts'
import { fail, failFile, type Place, type Problem, problemAt, type Source } from '../problem.ts'
import { readSource } from '../source.ts'
import { CascadeWatch } from './cascade.ts'
import { describeTable, tableNames } from './describe.ts'

const BETWEEN_STATEMENTS = /(?:[\s;]+|--.*|\/\*[^]*?(?:\*\/|$))*/y
/** Wrangler takes these out, spelled just so, as they stand in a dump. */
const DUMP_TRANSACTION = /^(?:BEGIN TRANSACTION|COMMIT);/
const FORBIDDEN = /^(?:attach|vacuum|savepoint|release|begin|commit|end|rollback|create\s+temp(?:orary)?)\b/i

/** The files of migrations/, in order. `bundle` is '' or ends in a slash. */
export function listMigrations(root: string, bundle = ''): string[] {
  const folder = join(root, bundle, 'migrations')
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return []
  return migrationsIn(folder).map((name) => `${bundle}migrations/${name}`)
}

/** Runs some SQL, and reports its failure where it stands. */
function attempt<Result>({ source, at }: Place, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    const { message } = error as Error
    const near = /^near "(.+)": syntax error/.exec(message)
    return fail(
      { source, at: near ? Math.max(at, source.text.indexOf(near[1], at)) : at },
      `${message}; mend this statement`,
    )
  }
}

/** SQLite is first shown only the start of the text, or a long dump would be copied once for each statement. */
function firstStatement(database: DatabaseSync, text: string): StatementSync {
  for (let length = 2000; length < text.length; length *= 8) {
    try {
      const statement = database.prepare(text.slice(0, length))
      if (statement.sourceSQL.length < length) return statement
    } catch {
      // The cut may be what is wrong.
    }
  }
  return database.prepare(text)
}

/** Runs a file a statement at a time, as SQLite itself divides it, so that an error has a place. */
function runStatements(
  database: DatabaseSync,
  source: Source,
  watch: CascadeWatch,
  warnings: Problem[],
): void {
  for (let at = 0; ;) {
    BETWEEN_STATEMENTS.lastIndex = at
    const [comments] = BETWEEN_STATEMENTS.exec(source.text)!
    at += comments.length
    if (at >= source.text.length) return
    const rest = source.text.slice(at)
    const place = { source, at }
    const skipped = DUMP_TRANSACTION.exec(rest)?.[0]
    if (skipped) {
      at += skipped.length
      continue
    }
    if (FORBIDDEN.test(rest)) fail(place, 'D1 does not allow this statement; remove it')
    const statement = attempt(place, () => firstStatement(database, rest))
    watch.see(statement.sourceSQL, comments, place)
    attempt(place, () => statement.run())
    at += statement.sourceSQL.length
    if (!statement.sourceSQL.trimEnd().endsWith(';'))
      warnings.push(
        problemAt(place, 'wrangler adds a statement of its own after this one, and will fail; end it with ;'),
      )
  }
}

/** As on D1, a file is one transaction, in which foreign keys can be deferred but not switched off. */
function runMigration(database: DatabaseSync, source: Source, warnings: Problem[]): void {
  const watch = new CascadeWatch(database)
  database.exec('begin')
  runStatements(database, source, watch, warnings)
  watch.finish()
  try {
    database.exec('commit')
  } catch (error) {
    failFile(
      source.file,
      `${(error as Error).message} at the end of this file; mend the rows that it leaves with no parent`,
    )
  }
}

/** Replays the migrations on an empty SQLite database, and reads the schema that results. */
export function replayMigrations(
  root: string,
  borrowed: Map<string, string>,
  warnings: Problem[],
): TableMeta[] {
  const names = [...new Set([...listMigrations(root), ...borrowed.keys()])].sort(compareMigrations)
  // An application's are read where they are written, as their copies may be missing or old.
  const files = names.map((name) => borrowed.get(name) ?? name)
  const database = new DatabaseSync(':memory:', { enableDoubleQuotedStringLiterals: true })
  try {
    for (const file of files) {
      const source = readSource(root, file)
      if (source.encoding !== 'utf-8')
        failFile(file, 'this is UTF-16, which wrangler cannot apply; save it as UTF-8')
      runMigration(database, source, warnings)
    }
    // Rotas's own tables get no model, so no app's types or views reach a password's hash.
    const tables = tableNames(database).filter((name) => !name.startsWith('_rotas_'))
    return tables.map((name) => {
      try {
        return describeTable(database, name)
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
