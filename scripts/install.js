// Installs the locked dependencies unless they are there already. It must run on Node 20, with nothing installed.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'

/** @param {string} file */
const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0

if (modified('node_modules/.package-lock.json') === 0) execSync('npm ci --include=dev', { stdio: 'inherit' })
else if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  execSync('npm install --include=dev --no-save', { stdio: 'inherit' })
}
