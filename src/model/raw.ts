import { decode } from './codec.ts'
import type { Result, Statement } from './driver.ts'
import type { Connection } from './connection.ts'
import { ModelError } from './error.ts'
import type { Column, TableMeta } from './schema.ts'
import { describe, type Source } from './source.ts'
import { bareSql } from './sql/bare.ts'
import { Bindings, Sql } from './sql/bindings.ts'
import { Joinable, type Term, termOf } from './sql/union.ts'
import { put } from './state.ts'

export function statementOf(piece: unknown): { statement: Statement; isRead: boolean } {
  if (!(piece instanceof Sql))
    throw new ModelError('query takes sql`...`, never a string, so that values stay values')
  const bindings = new Bindings()
  const written = Sql.write(piece, bindings).trimEnd()
  const text = written.endsWith(';') ? written.slice(0, -1) : written
  const bare = bareSql(text).trim()
  if (/^(?:begin|commit|end|rollback|savepoint|release)\b/i.test(bare))
    throw new ModelError('D1 has no such transactions; use atomic()')
  if (bare.includes(';') && !/^create\s+trigger\b/i.test(bare))
    throw new ModelError('query takes one statement; for several, use atomic()')
  const isRead = /^(?:select|values|with)\b/i.test(bare) && !/\b(?:into|update|delete)\b/i.test(bare)
  // As a subquery it cannot write, and two columns of one name become id and id:1 where a batch would lose one.
  return { statement: bindings.statement(isRead ? `select * from (${text}\n)` : text), isRead }
}

/** Reads that have no values, by their SQL. Once its columns have been seen, one can join a union. */
const terms = new Map<string, Term | undefined>()
const MOST_TERMS = 100

async function read(connection: Connection, meta: TableMeta, statement: Statement): Promise<Result> {
  const { sql, params } = statement
  const term = terms.get(sql)
  const result = await connection.read(term ? new Joinable(sql, params, term) : statement)
  const { columns } = result
  if (params.length === 0 && columns.length > 0 && !terms.has(sql) && terms.size < MOST_TERMS) {
    // After a migration, a star of the query's own would stand for other columns.
    const hasStar = sql.replace(/\(\s*\*\s*\)/g, '').split('*').length > 2
    terms.set(sql, hasStar ? undefined : termOf(meta, { sql, columns, isList: true }, false))
  }
  return result
}

/** Runs raw SQL. Results that are named as the model's columns are read as those are. */
export async function query(source: Source, piece: unknown): Promise<object[]> {
  const meta = source.meta ?? (await describe(source))
  const { connection } = source.family
  const { statement, isRead } = statementOf(piece)
  const result = isRead ? await read(connection, meta, statement) : (await connection.write([statement]))[0]
  const columns = result.columns.map(
    (name): Column => meta.columns.find((column) => column.name === name) ?? { name, type: 'any' },
  )
  return result.rows.map((stored) => {
    const record = {}
    columns.forEach((column, i) => put(record, column.name, decode(column, stored[i])))
    return record
  })
}
