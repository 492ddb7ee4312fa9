const MAX_ENTRIES = 256
const MAX_WEIGHT = 500_000

/** Remembers what was made from recent keys, each of which weighs its length. The least recently used go first. */
export class Cache<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>()
  #weight = 0
  #newest: string | undefined

  get(key: string, make: () => Value): Value {
    let entry = this.#entries.get(key)
    if (entry && key === this.#newest) return entry.value
    if (!entry) {
      entry = { value: make(), weight: key.length }
      this.#weight += key.length
    }
    // A Map keeps the order of insertion.
    this.#entries.delete(key)
    this.#entries.set(key, entry)
    this.#newest = key
    this.#shrink()
    return entry.value
  }

  /** Says what a key's value now weighs, beside the key. */
  weigh(key: string, weight: number): void {
    const entry = this.#entries.get(key)
    if (!entry) return
    this.#weight -= entry.weight
    this.#weight += entry.weight = key.length + weight
    // What could never fit must not push the others out first.
    if (entry.weight > MAX_WEIGHT) this.#drop(key)
    this.#shrink()
  }

  #drop(key: string): void {
    this.#weight -= this.#entries.get(key)!.weight
    this.#entries.delete(key)
  }

  #shrink(): void {
    while (this.#entries.size > MAX_ENTRIES || this.#weight > MAX_WEIGHT)
      this.#drop(this.#entries.keys().next().value!)
  }
}
