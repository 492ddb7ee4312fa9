// D1 spends more on each statement of a batch than SQLite does on a small read, and makes an object of each
// row. So a few reads are sent as one `union all`, whose rows end with the number of the read they belong to.
import type { Result, Statement, Stored } from '../driver.ts'
import type { TableMeta } from '../schema.ts'
import { MOST_PARAMETERS, quote } from './bindings.ts'

/** D1's limits on a compound select. */
const MOST_TERMS = 5
const MOST_COLUMNS = 100
/** Narrow rows are padded with nulls, which in a long list would cost more than is saved. */
const MOST_PADDING = 12
const LONGEST_TERM = 4000
const MOST_UNIONS = 200
const PARAMETER = /"[^"]*"|'[^']*'|\?(\d+)/g

/** A select that the mapper wrote, and so knows the results of. */
export interface Term {
  id: number
  sql: string
  columns: string[]
  /** Whether it may give more than one row. */
  isList: boolean
}

let terms = 0

/** Gives `undefined` where an index may depend on the values, which a union hides from SQLite's planner. */
export function termOf(
  meta: TableMeta,
  { sql, columns, isList }: Omit<Term, 'id'>,
  hasLimit: boolean,
): Term | undefined {
  if (meta.partlyIndexed || sql.includes(' like ') || sql.length > LONGEST_TERM) return undefined
  // SQLite may ignore the order of a subquery that has no limit.
  return { id: terms++, sql: isList && !hasLimit ? `${sql} limit -1` : sql, columns, isList }
}

/** A statement that can also be sent as part of a union. */
export class Joinable implements Statement {
  readonly sql: string
  readonly params: Stored[]
  readonly #term: Term

  constructor(sql: string, params: Stored[], term: Term) {
    this.sql = sql
    this.params = params
    this.#term = term
  }

  get term(): Term {
    return this.#term
  }
}

/** Gives `''` for reads that are better sent apart. */
function write(reads: Joinable[]): string {
  const width = Math.max(...reads.map(({ term }) => term.columns.length))
  const fits = ({ term }: Joinable): boolean => !term.isList || width - term.columns.length <= MOST_PADDING
  if (width >= MOST_COLUMNS || !reads.every(fits)) return ''
  let before = 0
  const selects = reads.map(({ term: { sql, columns }, params }, i) => {
    // Without the plus, SQLite plans the whole union again whenever an indexed column is given a value.
    const inner = sql.replace(PARAMETER, (text, place?: string) => (place ? `+?${before + +place}` : text))
    before += params.length
    const cells = columns.map((name) => `part.${quote(name)}`)
    return `select ${cells.join(', ')}, ${'null, '.repeat(width - cells.length)}${i} from (${inner}) as part`
  })
  return before > MOST_PARAMETERS ? '' : selects.join(' union all ')
}

const unions = new Map<string, string>()

export function areJoinable(statements: Statement[]): statements is Joinable[] {
  return statements.length <= MOST_TERMS && statements.every((each) => each instanceof Joinable)
}

/** One statement that does the work of several, if they are within the limits. */
export function unionOf(reads: Joinable[]): Statement | undefined {
  let key = ''
  const params: Stored[] = []
  for (const read of reads) {
    key += `${read.term.id} `
    params.push(...read.params)
  }
  let sql = unions.get(key)
  if (sql === undefined) {
    if (unions.size === MOST_UNIONS) unions.clear()
    unions.set(key, (sql = write(reads)))
  }
  return sql ? { sql, params } : undefined
}

/** Deals a union's rows out to its reads. */
export function resultsOf(reads: Joinable[], rows: unknown[][]): Result[] {
  const results = reads.map(({ term }): Result => ({ columns: term.columns, rows: [] }))
  for (const row of rows) {
    const result = results[row[row.length - 1] as number]
    result.rows.push(row.slice(0, result.columns.length))
  }
  return results
}
