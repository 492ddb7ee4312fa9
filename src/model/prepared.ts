// An app asks the same few queries again and again, so each is checked and written once for an isolate.
import type { Options } from './arguments.ts'
import { encodeOperand } from './codec.ts'
import type { Statement } from './driver.ts'
import { Memory } from './memory.ts'
import type { Column, TableMeta } from './schema.ts'
import type { Slot } from './sql/bindings.ts'

/** A query with none of a request's values in it. */
interface Prepared {
  statement: Statement
  slots: Slot[]
  columns: Column[]
}

const prepared = new Memory<Prepared>()

/** Any other kind of value, such as null or a list, changes how its comparison is written. */
function isPlain(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
}

/** The same for any two queries that have the same SQL, or `undefined` where that cannot be told. */
export function shapeOf(name: string, args: readonly unknown[], options: Options): string | undefined {
  for (const value of args) if (!isPlain(value)) return undefined
  for (const option in options) {
    const value = options[option]
    const isFields = option === 'fields' && Array.isArray(value) && value.every(isPlain)
    if (!isFields && !isPlain(value) && value !== undefined) return undefined
  }
  return JSON.stringify(options) + name
}

/** Keeps a query, if each of its arguments went into one parameter and nowhere else. */
export function prepare(
  meta: TableMeta,
  shape: string,
  arity: number,
  { statement, slots, columns }: Prepared,
): void {
  if (slots.length !== arity) return
  const params = statement.params.map((value, i) => (slots.some(({ index }) => index === i) ? null : value))
  prepared.set(meta, shape, { statement: { sql: statement.sql, params }, slots, columns })
}

export function recall(
  meta: TableMeta,
  shape: string,
  args: readonly unknown[],
): [Statement, Column[]] | undefined {
  const known = prepared.get(meta, shape)
  if (!known) return undefined
  const params = known.statement.params.slice()
  for (const { index, arg, column } of known.slots) params[index] = encodeOperand(column, args[arg])
  return [{ sql: known.statement.sql, params }, known.columns]
}
