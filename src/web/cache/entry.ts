import { sha256 } from '../../bytes/digest.ts'
import { hex } from '../../bytes/hex.ts'
import type { Ledger, Stamp } from './ledger.ts'

/** The largest body or value that is kept. */
export const MOST_BYTES = 1024 * 1024

/** Finished, plain data, which any request may read. */
export interface Entry extends Stamp {
  /** In milliseconds, by the clock of the data centre that holds it. */
  expires: number
  body: Uint8Array<ArrayBuffer>
}

export interface StoredPage extends Entry {
  status: number
  headers: Record<string, string>
  /** What the handler did to headers that middleware had set: appended to one or, with no value, deleted it. */
  edits: [name: string, value?: string][]
}

/** Stands in for a page that has variants, and says what tells them apart. */
export interface Fork extends Entry {
  inputs: string[]
}

export function isFresh(entry: Entry, ledger: Ledger, now: number): boolean {
  return now < entry.expires && ledger.holds(entry)
}

export async function digest(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return hex((await sha256(bytes)).subarray(0, 16))
}
