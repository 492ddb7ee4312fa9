// Which files are migrations, and their order, as wrangler has them. The build replays them in the same one.
import { readdirSync } from 'node:fs'
import { basename } from 'node:path'

function numberOf(file: string): number {
  return Number(/^\d+/.exec(basename(file))?.[0] ?? Number.MAX_SAFE_INTEGER)
}

/** By leading number, and then by name. */
export function compareMigrations(a: string, b: string): number {
  return numberOf(a) - numberOf(b) || (a < b ? -1 : 1)
}

/** The names of a folder's migrations, in order. */
export function migrationsIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.sql') && name[0] !== '.')
    .sort(compareMigrations)
}
