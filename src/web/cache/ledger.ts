import { type Changes, type Database, readChanges, writeChanges } from './tables.ts'

/** Nothing is served on the word of a reading that began longer ago than this. It is the stated bound. */
export const BOUND_MS = 5000
/** From this age a reading is renewed in the background, so that a busy isolate never waits for one. */
const RENEW_MS = 3000
const TIMEOUT_MS = 2000
/** How long a database that failed is left alone. */
const REST_MS = 1000

/** What decides whether something is still valid. */
export interface Stamp {
  /** The ledger's version before the work of making it began. */
  version: number
  /** Invalidating any of these invalidates it. */
  names: string[]
  /** The ledger's version when it was last found valid. */
  checked?: number
}

/** A clock that is set back must not stretch the time. */
function isWithin(milliseconds: number, start: number, now: number): boolean {
  return now >= start && now - start < milliseconds
}

/** This isolate's copy of the invalidations in one database. It holds no promise, so requests can share it. */
export class Ledger {
  id = ''
  version = 0
  readonly #database: Database | undefined
  readonly #names = new Map<string, number>()
  #floor = 0
  #readAt = -Infinity
  #askedAt = -Infinity
  #failedAt = -Infinity

  constructor(database?: Database) {
    this.#database = database
  }

  /** Whether the copy is within the bound. */
  isRecent(now: number): boolean {
    return !this.#database || isWithin(BOUND_MS, this.#readAt, now)
  }

  /** Whether it is time for someone to renew the copy. */
  isDue(now: number): boolean {
    return this.#database !== undefined && !isWithin(RENEW_MS, this.#askedAt, now)
  }

  holds(stamp: Stamp): boolean {
    if (stamp.checked === this.version) return true
    const { version, names } = stamp
    if (version < this.#floor || names.some((name) => (this.#names.get(name) ?? 0) > version)) return false
    stamp.checked = this.version
    return true
  }

  /** Brings the copy up to date, and says whether it could. */
  async renew(): Promise<boolean> {
    if (!this.#database) return true
    const began = Date.now()
    if (isWithin(REST_MS, this.#failedAt, began)) return false
    this.#askedAt = began
    let timer: ReturnType<typeof setTimeout> | undefined
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${TIMEOUT_MS} ms`)), TIMEOUT_MS)
    })
    try {
      this.#merge(await Promise.race([readChanges(this.#database, this), late]), began)
      return true
    } catch (error) {
      this.#failedAt = Date.now()
      console.error(
        `The cache cannot read its invalidations from DB, and stands aside until it can: ${error}`,
      )
      return false
    } finally {
      clearTimeout(timer)
    }
  }

  /** Gives the version of this invalidation, which the ledger may by then have passed. */
  async invalidate(names: string[]): Promise<number> {
    const began = Date.now()
    try {
      const changes = await writeChanges(this.#database!, this, names)
      this.#merge(changes, began)
      return changes.version
    } catch (cause) {
      // The write may have been made.
      this.#readAt = -Infinity
      throw new Error(`The cache could not record an invalidation, so old pages may be served: ${cause}`, {
        cause,
      })
    }
  }

  /** Readings may arrive in any order, so each only adds to what is known. */
  #merge({ id, version, floor, names }: Changes, began: number): void {
    if (id !== this.id) {
      this.id = id
      this.version = this.#floor = 0
      this.#names.clear()
      this.#readAt = began
    }
    for (const [name, at] of names) this.#names.set(name, Math.max(at, this.#names.get(name) ?? 0))
    if (floor > this.#floor) {
      this.#floor = floor
      for (const [name, at] of this.#names) if (at <= floor) this.#names.delete(name)
    }
    this.version = Math.max(this.version, version)
    if (began > this.#readAt || this.#readAt > Date.now()) this.#readAt = began
  }
}

const ledgers = new WeakMap<Database, Ledger>()
const blank = new Ledger()

export function databaseOf(env: unknown): Database | undefined {
  return (env as { DB?: Database } | undefined)?.DB ?? undefined
}

/** With no database, it is a ledger in which nothing is ever invalidated. */
export function ledgerOf(env: unknown): Ledger {
  const database = databaseOf(env)
  if (!database) return blank
  let ledger = ledgers.get(database)
  if (!ledger) ledgers.set(database, (ledger = new Ledger(database)))
  return ledger
}
