// An app asks the same few queries again and again, so each is checked and written once for an isolate.
import type { Asked, Options } from './arguments.ts'
import { encodeOperand } from './codec.ts'
import type { Statement } from './driver.ts'
import type { Column, TableMeta } from './schema.ts'
import type { Slot } from './sql/bindings.ts'
import { Joinable, type Term, termOf } from './sql/union.ts'

/** What is read of the rows that pass a filter. */
export type Reading = 'all' | 'first' | 'count'

/** A query with none of a request's values in it. */
export interface Prepared {
  reading: Reading
  options: [name: string, value: unknown][]
  statement: Statement
  slots: Slot[]
  columns: Column[]
  term: Term | undefined
}

/** For one filter. Options may come from a request, so the oldest query makes way. */
const MOST_QUERIES = 16

/** Any other kind of value, such as null or a list, changes how its comparison is written. */
function isPlain(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
}

function isSameOption(kept: unknown, given: unknown): boolean {
  if (!Array.isArray(kept) || !Array.isArray(given)) return kept === given
  return kept.length === given.length && kept.every((field, i) => field === given[i])
}

/** Compares them in place, which costs far less than making a key of them. */
function isSameOptions(kept: Prepared['options'], given: Options): boolean {
  let i = 0
  for (const name in given) {
    if (i === kept.length || kept[i][0] !== name || !isSameOption(kept[i][1], given[name])) return false
    i++
  }
  return i === kept.length
}

/** Keeps a query, if each of its arguments went into one parameter and nowhere else. */
export function prepare(
  meta: TableMeta,
  { prepared, args, options }: Asked,
  { reading, statement, slots, columns }: Omit<Prepared, 'options' | 'term'>,
): void {
  if (!prepared || slots.length !== args.length || !args.every(isPlain)) return
  if (options.inject !== undefined || options.include !== undefined) return
  const given = Object.entries(options)
  if (!given.every(([name, value]) => name === 'fields' || value === undefined || isPlain(value))) return
  const params = statement.params.map((value, i) => (slots.some(({ index }) => index === i) ? null : value))
  const names = reading === 'count' ? ['count'] : columns.map(({ name }) => name)
  const hasLimit = options.count !== undefined || options.offset !== undefined
  if (prepared.length === MOST_QUERIES) prepared.shift()
  prepared.push({
    reading,
    options: given.map(([name, value]) => [name, Array.isArray(value) ? [...value] : value]),
    statement: { sql: statement.sql, params },
    slots,
    columns,
    term: termOf(meta, { sql: statement.sql, columns: names, isList: reading === 'all' }, hasLimit),
  })
}

/** The query that was kept for what is asked, if there is one. */
export function recall({ prepared, args, options }: Asked, reading: Reading): Prepared | undefined {
  if (!prepared) return undefined
  for (let i = 0; i < args.length; i++) if (!isPlain(args[i])) return undefined
  for (let i = 0; i < prepared.length; i++) {
    if (prepared[i].reading === reading && isSameOptions(prepared[i].options, options)) return prepared[i]
  }
  return undefined
}

export function withValues({ statement, slots, term }: Prepared, args: readonly unknown[]): Statement {
  const params = statement.params.slice()
  for (let i = 0; i < slots.length; i++)
    params[slots[i].index] = encodeOperand(slots[i].column, args[slots[i].arg])
  return term ? new Joinable(statement.sql, params, term) : { sql: statement.sql, params }
}
