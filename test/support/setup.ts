import { execFileSync } from 'node:child_process'

/** Apps under test import the compiled package. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/compile.js'], { stdio: 'inherit' })
}
