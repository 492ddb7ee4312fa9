// Wrangler applies only migrations/, so an application's migrations are copied there.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { listMigrations } from '../models/migrations.ts'
import { problemWith, type Report } from '../problem.ts'
import { readSource } from '../source.ts'
import type { Tree } from './tree.ts'

/**
 * The original of each copy, by the copy's path. A name never depends on the app's own migrations, so a copy
 * made on another machine is the same migration. On a new database they come first.
 */
export function borrowedMigrations(trees: Tree[], report: Report): Map<string, string> {
  const copies = new Map<string, string>()
  for (const { root, mounts } of trees) {
    for (const { id, layers } of mounts) {
      for (const file of layers.toReversed().flatMap((layer) => listMigrations(root, layer))) {
        const copy = `migrations/0000_${id}_${posix.basename(file)}`
        const other = copies.get(copy) ?? file
        const message = `${other} has this name too, and a migration cannot be overridden; give this one a later number`
        if (other !== file) report.errors.push(problemWith(file, message))
        copies.set(copy, other)
      }
    }
  }
  return copies
}

export function copyMigrations(root: string, copies: Map<string, string>): void {
  for (const [copy, file] of copies) {
    const path = join(root, copy)
    const text = `-- Copied by rotas build from an application's migrations/${posix.basename(file)}. Commit it; do not edit it.\n${readSource(root, file).text}`
    // Writing what is there already would start wrangler's watcher again.
    if (existsSync(path) && readFileSync(path, 'utf8').replaceAll('\r\n', '\n') === text) continue
    mkdirSync(join(root, 'migrations'), { recursive: true })
    writeFileSync(path, text)
  }
}
