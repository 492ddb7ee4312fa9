// Applied empty, a migration would be recorded as done, and what is then typed in it would never run.
import { listMigrations } from '../build/models/migrations.ts'
import { failFile } from '../build/problem.ts'
import { readSource } from '../build/source.ts'

/** Whether a migration has only comments, as one does that `wrangler d1 migrations create` has just made. */
export function isBlank(root: string, migration: string): boolean {
  return readSource(root, migration).text.replace(/--.*/g, '').trim() === ''
}

export function refuseBlank(root: string): void {
  const blank = listMigrations(root).find((migration) => isBlank(root, migration))
  if (blank) failFile(blank, 'this has no statements; write them, or remove the file')
}
