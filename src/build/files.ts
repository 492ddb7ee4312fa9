import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'

export const CODE = /(?<!\.d)\.(?:[jt]sx?|m[jt]s)$/
/** In the order in which wrangler looks for them. */
export const WRANGLER_CONFIGS = ['wrangler.json', 'wrangler.jsonc', 'wrangler.toml']
export const VIEW = /\.(?:op|html)$/

/** Every file below a folder of the app, sorted. Hidden files are left out, but for `.well-known`. */
export function listFiles(root: string, folder: string, above: string[] = [], known?: string): string[] {
  const path = join(root, folder)
  if (!known && !statSync(path, { throwIfNoEntry: false })?.isDirectory()) return []
  // Only a link can lead back to a folder above, so any other's real path is known from its parent's.
  const real = known ?? realpathSync(path)
  if (above.includes(real)) return []
  return readdirSync(path, { withFileTypes: true })
    .filter(({ name }) => (name[0] !== '.' || name === '.well-known') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = `${folder}/${entry.name}`
      const kind = entry.isSymbolicLink() ? statSync(join(root, file), { throwIfNoEntry: false }) : entry
      return kind?.isFile()
        ? [file]
        : listFiles(root, file, [...above, real], entry.isDirectory() ? join(real, entry.name) : undefined)
    })
}

/** The folder of a package, in the nearest node_modules at or above `from`. */
export function packageFolder(from: string, name: string): string | undefined {
  const folder = join(from, 'node_modules', name)
  if (existsSync(folder)) return folder
  return dirname(from) === from ? undefined : packageFolder(dirname(from), name)
}
