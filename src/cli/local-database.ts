import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { WRANGLER_CONFIGS } from '../build/files.ts'
import { listMigrations } from '../build/models/migrations.ts'
import { failFile, type Problem, problemWith } from '../build/problem.ts'
import { readSource } from '../build/source.ts'
import { isBlank } from './blank-migrations.ts'
import { runWrangler } from './wrangler.ts'

/** What has been applied. It lies beside the local database, so that deleting one deletes both. */
const RECORD = '.wrangler/state/v3/d1/rotas-migrations.json'

type Digests = Record<string, string | undefined>

function digestsOf(root: string, files: string[]): Digests {
  return Object.fromEntries(
    files.map((file) => [file, createHash('sha256').update(readSource(root, file).text).digest('hex')]),
  )
}

function readRecord(root: string): Digests {
  try {
    return JSON.parse(readFileSync(join(root, RECORD), 'utf8')) as Digests
  } catch {
    return {}
  }
}

function apply(root: string): void {
  const args = ['d1', 'migrations', 'apply', 'DB', '--local']
  const { status, stderr } = runWrangler(root, args, ['ignore', 'pipe', 'pipe'])
  if (status !== 0)
    failFile(
      'migrations',
      `wrangler could not apply these to the local database:\n${stripVTControlCharacters(stderr).trim()}`,
    )
}

/** Brings the local D1 up to date. Wrangler takes seconds to start, so it is run only when something is new. */
export function migrateLocally(root: string): Problem[] {
  const migrations = listMigrations(root)
  // A change of settings may point at another database.
  const configs = WRANGLER_CONFIGS.filter((file) => existsSync(join(root, file)))
  if (migrations.length === 0 || configs.length === 0) return []
  const now = digestsOf(root, [...configs, ...migrations])
  const before = readRecord(root)

  const pending = migrations.filter((file) => !before[file])
  const warnings = migrations
    .filter((file) => before[file] && before[file] !== now[file])
    .map((file) =>
      problemWith(
        file,
        'the local database has an earlier version of this; put the change in a new migration, or stop and delete .wrangler/state to start afresh',
      ),
    )
  // A file that has only just been created is left pending: applied empty, what is then typed would be lost.
  const blank = pending.find((file) => isBlank(root, file))
  if (blank)
    return [
      ...warnings,
      problemWith(blank, 'this has no statements, so new migrations wait; write them, or remove the file'),
    ]

  if (pending.length > 0 || configs.some((file) => before[file] !== now[file])) {
    apply(root)
    if (pending.length > 0) console.log(`The local database has ${pending.join(', ')}`)
    mkdirSync(dirname(join(root, RECORD)), { recursive: true })
    writeFileSync(join(root, RECORD), JSON.stringify({ ...now, ...before, ...digestsOf(root, configs) }))
  }
  return warnings
}
