// Runs the benchmarks named on the command line, or all of them. Each gets a process of its own.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'

const SUFFIX = '.bench.ts'
const known = readdirSync(import.meta.dirname).flatMap((file) =>
  file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : [],
)
const asked = process.argv.slice(2)

if (asked.some((name) => !known.includes(name))) {
  console.error(`Usage: npm run bench -- [${known.join('] [')}]`)
  process.exit(2)
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`)
// The young heap starts at its full size. While it grows, whichever contender allocated first runs slower.
for (const name of asked.length > 0 ? asked : known) {
  const { status } = spawnSync(
    process.execPath,
    ['--min-semi-space-size=16', join(import.meta.dirname, name + SUFFIX)],
    {
      stdio: 'inherit',
    },
  )
  if (status !== 0) process.exitCode = 1
}
