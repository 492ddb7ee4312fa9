import type { Driver, Result, Statement } from './driver.ts'
import { d1, type D1Connection } from './drivers/d1.ts'
import { ModelError } from './error.ts'
import { explain, isOutage, isTransient } from './failure.ts'

export interface ConnectionOptions {
  /** A D1 binding, a session on one, or a driver. */
  conn?: D1Connection | Driver
  /** `true` logs the SQL of each statement, without its values. A function is given both. */
  logging?: boolean | ((statement: Statement) => void)
}

interface Read {
  statement: Statement
  resolve(result: Result): void
  reject(error: unknown): void
}

/** How many turns of the microtask queue must pass with no new read before a batch is sent. */
const QUIET_TURNS = 64
const RETRIES = 2
const FIRST_PAUSE_MS = 25
/** A failed batch is cut into this many, so that one bad read among hundreds costs few trips. */
const PARTS = 6

/** The way to a database. Reads that start together share a round trip. */
export class Connection {
  readonly options: ConnectionOptions
  readonly #afterWrite: (() => void) | undefined
  #waiting: Read[] = []

  constructor(options: ConnectionOptions, afterWrite?: () => void) {
    this.options = options
    this.#afterWrite = afterWrite
  }

  read(statement: Statement): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#waiting.push({ statement, resolve, reject }) === 1) void this.#gather(this.#waiting)
    })
  }

  /** All or nothing, and never retried: a write whose answer was lost may have been made. */
  async write(statements: Statement[]): Promise<Result[]> {
    if (statements.length === 0) return []
    this.#flush()
    let results: Result[]
    try {
      results = await this.#run(statements)
    } catch (error) {
      throw explain(error, true)
    }
    this.#afterWrite?.()
    return results
  }

  /**
   * Waits on microtasks, not on a timer. The runtime drains them before it turns to another request, so
   * a batch holds one request's reads even when the connection lives at module scope.
   */
  async #gather(reads: Read[]): Promise<void> {
    for (let quiet = 0, seen = 1; quiet < QUIET_TURNS; quiet++) {
      await (undefined as unknown)
      if (reads.length > seen) [quiet, seen] = [0, reads.length]
    }
    if (reads === this.#waiting) this.#flush()
  }

  #flush(): void {
    const reads = this.#waiting
    if (reads.length === 0) return
    this.#waiting = []
    void this.#send(reads, 0)
  }

  async #send(reads: Read[], attempt: number): Promise<void> {
    try {
      const results = await this.#run(reads.map(({ statement }) => statement))
      reads.forEach((read, i) => read.resolve(results[i]))
    } catch (error) {
      if (isTransient(error) && attempt < RETRIES) {
        setTimeout(() => this.#send(reads, attempt + 1), FIRST_PAUSE_MS * 2 ** attempt * (1 + Math.random()))
      } else if (reads.length === 1 || isOutage(error)) {
        for (const read of reads) read.reject(explain(error, false))
      } else {
        // D1 does not say which statement failed.
        const size = Math.ceil(reads.length / PARTS)
        for (let at = 0; at < reads.length; at += size) void this.#send(reads.slice(at, at + size), attempt)
      }
    }
  }

  #run(statements: Statement[]): Promise<Result[]> {
    const { conn, logging } = this.options
    if (typeof logging === 'function') for (const statement of statements) logging(statement)
    else if (logging) console.log(statements.map(({ sql }) => `${sql};`).join('\n'))
    if (typeof (conn as D1Connection)?.prepare === 'function') return d1(conn as D1Connection).run(statements)
    if (typeof (conn as Driver)?.run === 'function') return (conn as Driver).run(statements)
    throw new ModelError(
      'There is no database; add [[d1_databases]] with binding = "DB" to wrangler.toml, or give the mapper a conn',
    )
  }
}
