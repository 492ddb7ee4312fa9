/** What a template that arrives at run time may use. `Infinity` lifts a limit. */
export interface Limits {
  /** Characters of source. 250,000 unless given. */
  size?: number
  /** Steps in one rendering: about one for each name, operator and pass of a loop. 5,000,000 unless given. */
  steps?: number
  /** Characters of output. 8,000,000 unless given. */
  output?: number
}

export const DEFAULT_LIMITS: Required<Limits> = { size: 250_000, steps: 5_000_000, output: 8_000_000 }

/** What a list or a record counts for as a field, unless it is known to be larger. */
const TABLE_WEIGHT = 8

/** What is left for one rendering. */
export class Budget {
  readonly #limits: Required<Limits>
  #steps: number
  #output: number
  #weights: Map<unknown, number> | undefined

  constructor(limits: Required<Limits>) {
    this.#limits = limits
    this.#steps = limits.steps
    this.#output = limits.output
  }

  spend(steps: number): void {
    if ((this.#steps -= steps) < 0)
      throw new RangeError(`this takes more than ${this.#limits.steps} steps; do less, or raise limits.steps`)
  }

  write(characters: number): void {
    if ((this.#output -= characters) < 0) {
      throw new RangeError(
        `the output is longer than ${this.#limits.output} characters; print less, or raise limits.output`,
      )
    }
  }

  /** Work on a string takes time and memory by its length. */
  handle<Value>(value: Value): Value {
    if (typeof value === 'string') this.spend(value.length >> 2)
    return value
  }

  /**
   * Charges for a new table by all that it holds. Thirty tables that each hold the one before twice are made
   * in no time, but would spell out a billion items.
   */
  weigh(table: object, values: unknown[]): object {
    let weight = 0
    for (const value of values) {
      if (typeof value === 'string') weight += 1 + (value.length >> 2)
      else weight += typeof value === 'object' ? (this.#weights?.get(value) ?? TABLE_WEIGHT) : 1
    }
    this.spend(weight)
    if (weight > TABLE_WEIGHT) (this.#weights ??= new Map()).set(table, weight)
    return table
  }
}
