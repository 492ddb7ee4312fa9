import { execSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { REPOSITORY } from '../../support/files.ts'

const FILES = ['package.json', 'package-lock.json', '.npmrc']

/** Installs Netlify's runner, once for each lockfile, and gives its folder. */
export function installNetlify() {
  const lock = readFileSync(join(import.meta.dirname, 'package-lock.json'))
  const cache = join(REPOSITORY, 'node_modules/.cache')
  const folder = join(cache, `netlify-${createHash('sha256').update(lock).digest('hex').slice(0, 12)}`)
  if (existsSync(folder)) return folder

  // It is moved into place whole, as another test file may be doing the same.
  mkdirSync(cache, { recursive: true })
  const draft = mkdtempSync(`${folder}-`)
  try {
    for (const file of FILES) copyFileSync(join(import.meta.dirname, file), join(draft, file))
    execSync('npm ci --prefix . --no-audit --no-fund --prefer-offline', { cwd: draft, stdio: 'pipe' })
    renameSync(draft, folder)
  } catch (error) {
    if (!existsSync(folder)) throw error
  } finally {
    rmSync(draft, { recursive: true, force: true })
  }
  return folder
}
