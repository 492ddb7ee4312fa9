import type { Answer } from '../http.ts'
import { count, unless } from '../verdict.ts'

/** Gives whether a size worked, and throws at anything but the right result or the right refusal. */
export type Attempt = (size: number, times: number) => Promise<boolean>

export interface Limit {
  name: string
  most: number
  attempt: Attempt
  /** Sizes on either side of `most`, where the test cannot hit it exactly. */
  near?: [below: number, above: number]
  /** What is past it is still read whole, to be served, cut or measured, so that too may take linear time. */
  isAllRead?: boolean
  /** The attempt does its work `times` times in one request, so that the work outweighs the request. */
  isRepeated?: boolean
  /** A size so small that its time is that of the request alone, which would hide how the rest grows. */
  bare?: number
  /** There is no limit to refuse anything, and `most` is just a large size. */
  isOpen?: boolean
}

export type Finding = [figures: string, faults: string[]]

export interface Trial {
  name: string
  most: number
  run(most: number): Promise<Finding>
}

/** How much longer ten times the size may take. Quadratic work takes 100, and linear work 10, or some 20 for megabytes. */
const LINEAR = 40
/** How much longer than the limit itself a refusal of ten times it may take. Doing the work takes 10. */
const AT_ONCE = 3
const ROUNDS = 3
/** A busy machine only adds time, so a ratio that fails gets more rounds in which to settle. */
const MOST_ROUNDS = 8
/** How long a round keeps trying one size. */
const SAMPLE_MS = 20

/** Whether an answer is the right result. If it is not that, it must be the refusal. */
export function outcome(answer: Answer, isRight: boolean, isRefusal: boolean): boolean {
  if (isRight || isRefusal) return isRight
  throw new Error(`got ${answer.status} ${answer.text.slice(0, 300)}`)
}

/** After each round, in which the sizes take turns, the least milliseconds that each has taken so far. */
async function* rounds({ attempt, isRepeated }: Limit, sizes: number[]): AsyncGenerator<number[], never> {
  const best = sizes.map(() => Infinity)
  const repeats = sizes.map(() => 1)
  for (;;) {
    for (const [i, size] of sizes.entries()) {
      const end = performance.now() + SAMPLE_MS
      do {
        const start = performance.now()
        await attempt(size, repeats[i])
        const elapsed = performance.now() - start
        best[i] = Math.min(best[i], elapsed / repeats[i])
        if (isRepeated && elapsed < SAMPLE_MS / 2) repeats[i] *= 4
      } while (performance.now() < end)
    }
    yield best
  }
}

function findingOf(
  { isAllRead, isOpen }: Limit,
  [small, below, above, tenfold, bare = 0]: number[],
): Finding {
  // A smaller difference than this is noise.
  const growth = Math.max(below - bare, 0) / Math.max(small - bare, bare / 8)
  const faults = unless(growth <= LINEAR, 'the time is not linear')
  if (isOpen) return [`up to it ×${growth.toFixed(1)}`, faults]
  // A refusal has a cost of its own, which for a small limit is more than that of the work.
  const excess = tenfold / Math.max(below, above)
  if (excess > (isAllRead ? LINEAR : AT_ONCE)) faults.push('it is slow past the limit')
  return [`up to it ×${growth.toFixed(1)}, ten times over ×${excess.toFixed(1)}`, faults]
}

async function examine(limit: Limit): Promise<Finding> {
  const { most, attempt, near = [most, most + 1] } = limit
  const small = Math.ceil(near[0] / 10)
  const sizes = limit.isOpen ? [small, most] : [small, ...near, 10 * most]
  if (limit.bare) sizes.push(limit.bare)
  for (const size of sizes) {
    const works = await attempt(size, 1).catch((error: Error) => error)
    if (works !== size <= most)
      return ['', [`at ${count(size)}: ${works === true ? 'it is taken' : works || 'it is refused'}`]]
  }
  const times = rounds(limit, sizes)
  for (let round = 1; ; round++) {
    const finding = findingOf(limit, (await times.next()).value)
    if (round >= (finding[1].length === 0 ? ROUNDS : MOST_ROUNDS)) return finding
  }
}

export function trialOf(limit: Limit): Trial {
  return { name: limit.name, most: limit.most, run: () => examine(limit) }
}
