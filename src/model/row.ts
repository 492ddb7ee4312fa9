import { decode, encode } from './codec.ts'
import type { Stored, StoredRow } from './driver.ts'
import { ModelError } from './error.ts'
import { type Column, columnOf, type TableMeta } from './schema.ts'
import { hideFromViews, introspect, type Source } from './source.ts'
import { type Assignments, insert, remove, update } from './sql.ts'

function isSame(column: Column, value: unknown, stored: unknown): boolean {
  const before = decode(column, stored)
  if (value === before) return true
  if (value instanceof Date && before instanceof Date) return value.getTime() === before.getTime()
  if (value instanceof Uint8Array && before instanceof Uint8Array) {
    return value.length === before.length && value.every((byte, i) => byte === before[i])
  }
  return column.type === 'json' && JSON.stringify(value) === JSON.stringify(before)
}

/** The current time, for `created_at` or `updated_at`, in a form that the column takes. */
function stamp(column: Column, now: Date): Stored {
  const isNumeric = column.type === 'integer' || column.type === 'real'
  return isNumeric ? Math.floor(now.getTime() / 1000) : encode({ ...column, type: 'date' }, now)
}

/** A row. Its own properties are its columns. */
export class BaseRow {
  [column: string]: unknown
  readonly #source: Source
  /** The row as last read or written, or `undefined` if it is not in the database. */
  #stored: StoredRow | undefined
  /** The names that `new` was given, to be checked once the table is known. */
  #given: string[] | undefined

  static {
    hideFromViews(this.prototype)
  }

  constructor(source: Source, values: StoredRow, isStored: boolean) {
    this.#source = source
    if (isStored) {
      this.#load(values, source.meta!)
      return
    }
    this.#given = Object.keys(values)
    if (source.meta) this.#checkGiven(source.meta)
    for (const name of this.#given) if (name !== '__proto__') this[name] = values[name]
  }

  get models(): unknown {
    return this.#source.models
  }

  /** Lets a table have a column called `models`. */
  set models(value: unknown) {
    Object.defineProperty(this, 'models', { value, enumerable: true, writable: true, configurable: true })
  }

  #checkGiven(meta: TableMeta): void {
    for (const name of this.#given ?? []) {
      const column = columnOf(meta, name)
      if (column.name !== name)
        throw new ModelError(`${meta.name} spells the column ${name} as ${column.name}`)
    }
  }

  #load(stored: StoredRow, meta: TableMeta): void {
    this.#stored = stored
    for (const column of meta.columns) {
      const value = stored[column.name]
      if (value !== undefined) this[column.name] = decode(column, value)
    }
  }

  /** What differs from `before`, with the time in each of the `stamped` columns that the caller has not set. */
  #changes(meta: TableMeta, before: StoredRow | undefined, stamped: string[]): Assignments {
    const changes: Assignments = []
    const stamps: Assignments = []
    const now = new Date()
    for (const column of meta.columns) {
      if (column.generated) continue
      const value = Object.hasOwn(this, column.name) ? this[column.name] : undefined
      const stored = before?.[column.name]
      if (stored === undefined ? value !== undefined : !isSame(column, value, stored)) {
        changes.push([column.name, encode(column, value)])
      } else if (stamped.includes(column.name)) {
        stamps.push([column.name, stamp(column, now)])
      }
    }
    return before && changes.length === 0 ? [] : [...changes, ...stamps]
  }

  #key(meta: TableMeta): Assignments {
    if (meta.key.length === 0)
      throw new ModelError(`${meta.name} has no primary key, so its rows cannot be changed`)
    return meta.key.map((name) => {
      const value = this.#stored ? this.#stored[name] : this[name]
      if (value === undefined || value === null) {
        throw new ModelError(`This ${meta.name} has no ${name}; save it first, or include ${name} in fields`)
      }
      if (!this.#stored) return [name, encode(columnOf(meta, name), value)]
      return [name, Array.isArray(value) ? Uint8Array.from(value) : (value as Stored)]
    })
  }

  /** As in Orbit, a new row that is given an integer `id` stands for the row with that id. */
  #namesRow(meta: TableMeta): boolean {
    return (
      meta.key.join() === 'id' &&
      columnOf(meta, 'id').type === 'integer' &&
      (this.id ?? undefined) !== undefined
    )
  }

  async save(forceInsert = false): Promise<this> {
    const { driver } = this.#source
    const meta = this.#source.meta ?? (await introspect(this.#source))
    this.#checkGiven(meta)
    let saved: StoredRow | undefined
    if (!forceInsert && (this.#stored || this.#namesRow(meta))) {
      const changes = this.#changes(meta, this.#stored, ['updated_at'])
      if (changes.length === 0) return this
      ;[saved] = await driver.run(update(meta, changes, this.#key(meta)))
      if (!saved && this.#stored)
        throw new ModelError(`This ${meta.name} has been deleted, so it cannot be saved`)
    }
    saved ??= (
      await driver.run(insert(meta, this.#changes(meta, undefined, ['created_at', 'updated_at'])))
    )[0]
    if (saved) this.#load(saved, meta)
    return this
  }

  async delete(): Promise<void> {
    const meta = this.#source.meta ?? (await introspect(this.#source))
    await this.#source.driver.run(remove(meta, this.#key(meta)))
    this.#stored = undefined
    if (this.#namesRow(meta)) this.id = undefined
  }

  toJSON(): Record<string, unknown> {
    const names = this.#source.meta?.columns.map(({ name }) => name) ?? Object.keys(this)
    return Object.fromEntries(
      names.filter((name) => Object.hasOwn(this, name)).map((name) => [name, this[name]]),
    )
  }
}
