// Of many requests that miss one page, one renders it. The others poll: a promise cannot cross requests.
import { Memory } from './memory.ts'

/** A render may be cancelled without a word, so nobody waits longer than this. */
const PATIENCE_MS = 3000
/** For this long after a page turns out not to be storable, nobody waits for it at all. */
const OPEN_MS = 30_000
const FIRST_PAUSE_MS = 4
const LONGEST_PAUSE_MS = 64

const turns = new Memory<{ until: number; isOpen: boolean }>(1024 * 1024)

export function isTaken(key: string): boolean {
  const turn = turns.get(key)
  return turn !== undefined && !turn.isOpen && Date.now() < turn.until
}

/** Gives a function that waits while a key is taken, and says whether there is patience left. */
export function waiter(): (key: string) => Promise<boolean> {
  let waited = 0
  return async (key) => {
    for (let pause = FIRST_PAUSE_MS; isTaken(key); pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      if ((waited += pause) > PATIENCE_MS) return false
      await new Promise((resolve) => setTimeout(resolve, pause))
    }
    return true
  }
}

export function takeTurn(key: string): void {
  const now = Date.now()
  if (now >= (turns.get(key)?.until ?? 0)) turns.set(key, { until: now + PATIENCE_MS, isOpen: false })
}

export function endTurn(key: string, isStorable: boolean): void {
  if (isStorable) turns.delete(key)
  else turns.set(key, { until: Date.now() + OPEN_MS, isOpen: true })
}
