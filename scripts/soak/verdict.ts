const SHOWN = 3

/** Prints a check's result. Any fault fails the run. */
export function judge(claim: string, faults: string[]): void {
  console.log(`  ${faults.length === 0 ? 'ok    ' : 'FAILED'} ${claim}`)
  for (const fault of faults.slice(0, SHOWN))
    console.log(`           ${fault.slice(0, 400).replaceAll('\n', '\\n')}`)
  if (faults.length > SHOWN) console.log(`           and ${count(faults.length - SHOWN)} more`)
  if (faults.length > 0) process.exitCode = 1
}

/** The one fault of a claim that does not hold. */
export function unless(holds: boolean, fault: string): string[] {
  return holds ? [] : [fault]
}

export function count(number: number): string {
  return number.toLocaleString('en')
}
