// Runs the parts of the soak that are named on the command line, or all of them. See docs/faults.md.
import { parseArgs } from 'node:util'
import { type Bundle, bundle } from './bundle.ts'
import { crashes } from './crashes.ts'
import { limits } from './limits/index.ts'
import { outages } from './outages.ts'
import { traffic } from './traffic.ts'
import { judge } from './verdict.ts'

const PARTS: Record<string, (built: Bundle) => Promise<void>> = {
  traffic: (built) => traffic(built, Number(values.urls)),
  crashes,
  outages,
  limits: (built) => limits(built, new RegExp(values.only, 'i')),
}

function usage(): never {
  console.error(`Usage: npm run soak -- [${Object.keys(PARTS).join('] [')}] [--urls NUMBER] [--only PATTERN]`)
  process.exit(2)
}

function readArguments() {
  const options = {
    urls: { type: 'string', default: '100000' },
    only: { type: 'string', default: '' },
  } as const
  try {
    return parseArgs({ options, allowPositionals: true })
  } catch {
    return usage()
  }
}

const { values, positionals } = readArguments()
if (positionals.some((name) => !Object.hasOwn(PARTS, name)) || !/^[1-9]\d*$/.test(values.urls)) usage()

const built = bundle()
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  console.log(`\n${name}`)
  const start = performance.now()
  await PARTS[name](built).catch((error: Error) =>
    judge('it runs to its end', [error.stack ?? error.message]),
  )
  console.log(`  ${((performance.now() - start) / 1000).toFixed(0)} s`)
}
console.log(process.exitCode ? '\nThe soak failed.' : '\nThe soak passed.')
