import type { TableMeta } from './schema.ts'

const MOST_ENTRIES = 200
const LONGEST_KEY = 1000

/** What has been worked out about each table. It is bounded, since a key may come from a request. */
export class Memory<Value> {
  readonly #tables = new WeakMap<TableMeta, Map<string, Value>>()

  get(meta: TableMeta, key: string): Value | undefined {
    return this.#tables.get(meta)?.get(key)
  }

  set(meta: TableMeta, key: string, value: Value): Value {
    if (key.length > LONGEST_KEY) return value
    let entries = this.#tables.get(meta)
    if (!entries || entries.size === MOST_ENTRIES) this.#tables.set(meta, (entries = new Map()))
    entries.set(key, value)
    return value
  }
}
