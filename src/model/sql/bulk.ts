// Rows travel as JSON that SQLite takes apart, so thousands need one parameter and one statement.
import { hex } from '../../bytes/hex.ts'
import type { Statement } from '../driver.ts'
import type { Column, TableMeta } from '../schema.ts'
import { Bindings, MOST_JSON, pack, Sql } from './bindings.ts'
import { type Assignments, type Cell, insert, into, valueOf } from './write.ts'

/** A cell for each column, `undefined` where the column's default applies. */
export type Cells = (Cell | undefined)[]

/** Cuts rows into runs that have the same pieces of SQL, which can then be written once for each run. */
function runsOf(rows: Cells[]): Cells[][] {
  const runs: Cells[][] = []
  let first: Cells | undefined
  const differs = (cell: Cell | undefined, i: number): boolean =>
    cell !== first![i] && (cell instanceof Sql || first![i] instanceof Sql)
  for (const row of rows) {
    if (first && !row.some(differs)) runs.at(-1)!.push(row)
    else runs.push([(first = row)])
  }
  return runs
}

/** In the JSON, `{}` asks for the default, and bytes are hex in an array of their own. */
function itemOf(cell: Cell | undefined, column: Column): unknown {
  if (cell instanceof Uint8Array) return [hex(cell)]
  return cell === undefined && column.default !== undefined ? {} : cell instanceof Sql ? null : cell
}

function reader(column: Column, index: number, rows: Cells[]): string {
  const plain = `value ->> ${index}`
  const cases: string[] = []
  if (column.default !== undefined && rows.some((row) => row[index] === undefined))
    cases.push(`when 'object' then (${column.default})`)
  if (rows.some((row) => row[index] instanceof Uint8Array))
    cases.push(`when 'array' then unhex(value ->> '$[${index}][0]')`)
  return cases.length > 0
    ? `case json_type(value, '$[${index}]') ${cases.join(' ')} else ${plain} end`
    : plain
}

/** Statements that insert the rows in order, each with how many it inserts. Each is written when asked for. */
export function* insertMany(
  meta: TableMeta,
  columns: Column[],
  all: Cells[],
): Generator<[Statement, number]> {
  for (const rows of runsOf(all)) {
    const readers = columns.map((column, i) => reader(column, i, rows))
    const isPlain = readers.every((sql, i) => sql.startsWith('value') && !(rows[0][i] instanceof Sql))
    const items = isPlain ? rows : rows.map((row) => row.map((cell, i) => itemOf(cell, columns[i])))
    let at = 0
    for (const [json, count] of pack(items)) {
      const row = rows[at]
      at += count
      if (json.length > MOST_JSON) {
        const values = columns.map((column, i) => [column, row[i]]).filter(([, cell]) => cell !== undefined)
        yield [insert(meta, values as Assignments, {}), 1]
        continue
      }
      const bindings = new Bindings()
      const cells = readers.map((sql, i) => (row[i] instanceof Sql ? valueOf(row[i], bindings) : sql))
      const sql = `${into(meta, columns)} select ${cells.join(', ')} from json_each(${bindings.add(json)})`
      yield [bindings.statement(sql), count]
    }
  }
}
