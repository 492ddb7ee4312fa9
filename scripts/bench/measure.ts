/** Each contender does a fixed amount of work per call, and throws if an answer is wrong. */
export type Contenders = Record<string, () => unknown>

export interface Rounds {
  /** How many operations one call of a contender does. */
  operations: number
  rounds: number
  /** Rounds that are run first and not counted. */
  warmUp: number
}

export function median(samples: number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1]
}

/**
 * The median nanoseconds per operation of each contender. They take turns, in an order that rotates, so
 * that a slow spell of the machine falls on all alike.
 */
export async function measure(
  contenders: Contenders,
  { operations, rounds, warmUp }: Rounds,
): Promise<Map<string, number>> {
  const names = Object.keys(contenders)
  const samples = names.map((): number[] => [])
  for (let round = 0; round < warmUp + rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const index = (round + turn) % names.length
      const start = process.hrtime.bigint()
      await contenders[names[index]]()
      if (round >= warmUp) samples[index].push(Number(process.hrtime.bigint() - start) / operations)
    }
  }
  return new Map(names.map((name, i) => [name, median(samples[i])]))
}

const NANOSECONDS = { ns: 1, µs: 1e3, ms: 1e6 }

/** Prints times, fastest first, each with its ratio to the baseline's. */
export function report(
  title: string,
  times: Map<string, number>,
  baseline: string,
  unit: keyof typeof NANOSECONDS,
): void {
  console.log(`\n${title}`)
  for (const [name, time] of [...times].sort(([, a], [, b]) => a - b)) {
    const figure = (time / NANOSECONDS[unit]).toFixed(1).padStart(9)
    console.log(
      `  ${name.padEnd(28)}${figure} ${unit}  ${(time / times.get(baseline)!).toFixed(2).padStart(6)} × ${baseline}`,
    )
  }
}

/** Prints times as requests per second, fastest first, each with its ratio to the baseline's. */
export function reportRates(title: string, times: Map<string, number>, baseline: string): void {
  console.log(`\n${title}`)
  for (const [name, time] of [...times].sort(([, a], [, b]) => a - b)) {
    const ratio = (times.get(baseline)! / time).toFixed(2).padStart(6)
    console.log(`  ${name.padEnd(28)}${(1e9 / time).toFixed(0).padStart(9)} /s  ${ratio} × ${baseline}`)
  }
}
