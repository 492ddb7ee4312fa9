interface Slot<Value> {
  value: Value
  weight: number
  isUsed: boolean
}

/** What a slot costs beside its key and contents. It also bounds how many there can be. */
const SLOT_BYTES = 768
/** Room is made for many at once, since a walk from the front of a Map passes over what was deleted. */
const KEPT_SHARE = 0.9

/** A map that stays within a number of bytes. What is read again outlives what is not. */
export class Memory<Value> {
  readonly #slots = new Map<string, Slot<Value>>()
  readonly #limit: number
  #weight = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  get(key: string): Value | undefined {
    const slot = this.#slots.get(key)
    if (!slot) return undefined
    slot.isUsed = true
    return slot.value
  }

  set(key: string, value: Value, bytes = 0): void {
    this.delete(key)
    const weight = SLOT_BYTES + 2 * key.length + bytes
    if (this.#weight + weight > this.#limit) this.#shrink(this.#limit * KEPT_SHARE - weight)
    this.#slots.set(key, { value, weight, isUsed: false })
    this.#weight += weight
  }

  delete(key: string): void {
    this.#weight -= this.#slots.get(key)?.weight ?? 0
    this.#slots.delete(key)
  }

  #shrink(target: number): void {
    for (const [key, slot] of this.#slots) {
      if (this.#weight <= target) return
      this.#slots.delete(key)
      if (slot.isUsed) this.#slots.set(key, slot)
      else this.#weight -= slot.weight
      slot.isUsed = false
    }
  }
}
