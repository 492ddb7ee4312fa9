// All SQL text is made in this folder. Names come from a table's metadata, and values are always bound.
import { hex } from '../../bytes/hex.ts'
import type { Statement, Stored } from '../driver.ts'
import type { Column, TableMeta } from '../schema.ts'

/** D1's limit on one statement. */
export const MOST_PARAMETERS = 100
/** At three bytes a character, this stays below D1's limit on one value. */
export const MOST_JSON = 600_000

export function quote(name: string): string {
  return `"${name.includes('"') ? name.replaceAll('"', '""') : name}"`
}

/** SQLite reads a quoted name that is no column as a string. With the table in front, it is an error. */
export function qualified(meta: TableMeta, column: Column): string {
  return `${quote(meta.name)}.${quote(column.name)}`
}

function withExponents(value: unknown): string {
  if (Array.isArray(value)) return `[${Array.from(value, withExponents).join()}]`
  const isLarge = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER
  return isLarge ? value.toExponential() : JSON.stringify(value ?? null)
}

/** JSON pads a large real with zeros, and SQLite takes those digits for an integer that the real is not. */
function exactJson(items: unknown[]): string {
  const json = JSON.stringify(items)
  return /[[,]-?\d{16}/.test(json) ? withExponents(items) : json
}

/** A list as JSON arrays, each small enough to bind unless it has just one item, with their lengths. */
export function pack(items: unknown[]): [json: string, count: number][] {
  const json = exactJson(items)
  if (json.length <= MOST_JSON || items.length === 1) return [[json, items.length]]
  const size = Math.ceil(items.length / Math.ceil((json.length * 1.2) / MOST_JSON))
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    pack(items.slice(i * size, (i + 1) * size)),
  ).flat()
}

/** A parameter that holds a condition's argument, encoded for a column. */
export interface Slot {
  index: number
  arg: number
  column: Column
}

/** The values of a statement that is being written. */
export class Bindings {
  /** The limits that every row's dates must be within, going by what has been written so far. */
  readonly bounds: { sql: string; isLower: boolean; time: number; place: string }[] = []
  readonly slots: Slot[] = []
  readonly #params: Stored[] = []
  /** The last parameter carries, as JSON, all those that are over the limit. */
  readonly #overflow: unknown[] = []

  get size(): number {
    return this.#params.length
  }

  /** The SQL that stands for a value. */
  add(value: Stored): string {
    if (this.#params.length < MOST_PARAMETERS - 1) return `?${this.#params.push(value)}`
    const isBytes = value instanceof Uint8Array
    const index = this.#overflow.push(isBytes ? hex(value) : value) - 1
    return `${isBytes ? 'unhex' : ''}(?${MOST_PARAMETERS} ->> ${index})`
  }

  /** A subquery for a list of any length. It travels as JSON, where bytes are hex in an array of their own. */
  list(values: Stored[]): string {
    const hasBytes = values.some((value) => value instanceof Uint8Array)
    const items = hasBytes
      ? values.map((value) => (value instanceof Uint8Array ? [hex(value)] : value))
      : values
    const item = hasBytes ? "iif(item.type = 'array', unhex(item.value ->> 0), item.value)" : 'item.value'
    const parts = pack(items).map(([json]) => this.add(json))
    if (parts.length === 1) return `(select ${item} from json_each(${parts[0]}) as item)`
    return `(select ${item} from (values (${parts.join('), (')})) as part, json_each(part.column1) as item)`
  }

  statement(sql: string): Statement {
    const params = this.#overflow.length > 0 ? [...this.#params, exactJson(this.#overflow)] : this.#params
    return { sql, params }
  }
}

/** A piece of SQL, written once its statement's bindings are at hand. */
export type Clause = (bindings: Bindings) => string

/** SQL and its values, from the `sql` tag. Being a class, it cannot come out of a request's JSON. */
export class Sql {
  readonly #clause: Clause

  constructor(clause: Clause) {
    this.#clause = clause
  }

  static write(piece: Sql, bindings: Bindings): string {
    return piece.#clause(bindings)
  }
}
