import { existsSync, readdirSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import type { App } from '../app.ts'
import { type Problem, problemAt } from '../problem.ts'

/** What the build reads, from the app's root. */
const READ = [
  'routes',
  'models',
  'migrations',
  'public',
  'sites',
  'applications',
  'vocabulary',
  'worker.ts',
  'rotas.config.ts',
]

/** Warns of what the build reads and wrangler does not watch, so that an edit there would seem to do nothing. */
export function unwatched({ root, wrangler }: Pick<App, 'root' | 'wrangler'>): Problem[] {
  const build = wrangler?.settings.build
  if (!wrangler || !build?.command) return []
  const watched = [build.watch_dir ?? 'src'].flat().map((path) => join(root, String(path), sep))
  const isCovered = (path: string): boolean => {
    if (watched.some((each) => (path + sep).startsWith(each))) return true
    // A folder may be listed by its parts.
    const isInParts = watched.some((each) => each.startsWith(path + sep)) && statSync(path).isDirectory()
    return isInParts && readdirSync(path).every((name) => name[0] === '.' || isCovered(join(path, name)))
  }
  const missing = READ.filter((name) => existsSync(join(root, name)) && !isCovered(join(root, name)))
  if (missing.length === 0) return []
  const names = missing.map((name) => `"${name}"`).join(', ')
  const message = `wrangler dev will not rebuild after every change; add ${names} to the list watch_dir under [build]`
  return [problemAt(wrangler.placeOf('watch_dir', 'build'), message)]
}
