import { readdirSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'

export const CODE = /(?<!\.d)\.(?:[jt]sx?|m[jt]s)$/
export const WRANGLER_CONFIGS = ['wrangler.toml', 'wrangler.json', 'wrangler.jsonc']
export const VIEW = /\.(?:op|html)$/

/** Every file below a folder of the app, sorted. Hidden files are left out, but for `.well-known`. */
export function listFiles(root: string, folder: string, above: string[] = []): string[] {
  const path = join(root, folder)
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return []
  const real = realpathSync(path)
  if (above.includes(real)) return []
  return readdirSync(path, { withFileTypes: true })
    .filter(({ name }) => (name[0] !== '.' || name === '.well-known') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = `${folder}/${entry.name}`
      const kind = entry.isSymbolicLink() ? statSync(join(root, file), { throwIfNoEntry: false }) : entry
      return kind?.isFile() ? [file] : listFiles(root, file, [...above, real])
    })
}
