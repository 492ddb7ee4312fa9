const MAX_ENTRIES = 256
const MAX_CHARACTERS = 500_000

/** Remembers what was made from recent keys. The least recently used go first. */
export class Cache<Value> {
  readonly #entries = new Map<string, Value>()
  #characters = 0
  #newest: string | undefined

  get(key: string, make: () => Value): Value {
    let value = this.#entries.get(key)
    if (value !== undefined && key === this.#newest) return value
    if (value === undefined) {
      value = make()
      this.#characters += key.length
    }
    // A Map keeps the order of insertion.
    this.#entries.delete(key)
    this.#entries.set(key, value)
    this.#newest = key
    while (this.#entries.size > MAX_ENTRIES || this.#characters > MAX_CHARACTERS) {
      const [oldest] = this.#entries.keys()
      this.#entries.delete(oldest)
      this.#characters -= oldest.length
    }
    return value
  }
}
