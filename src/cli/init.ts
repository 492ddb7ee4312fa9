import { lstatSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative } from 'node:path'
import { WRANGLER_CONFIGS } from '../build/files.ts'
import { UsageError } from './error.ts'
import { folderAt, quoted } from './folder.ts'
import { packSelf, readPackage } from './package.ts'
import { starterFiles } from './starter.ts'

/** A name that npm, Workers and D1 all accept. */
function nameOf(root: string): string {
  const plain = basename(root).normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()
  const name = plain
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, 54)
    .replace(/^-|-$/g, '')
  // An app called rotas would import itself.
  return name === '' || name === 'rotas' ? 'app' : name
}

/** What is in the way of a file: anything of its name, or something other than a folder where its folder goes. */
function obstacleTo(root: string, file: string): string | undefined {
  const has = (name: string): boolean => !!lstatSync(join(root, name), { throwIfNoEntry: false })
  const folder = dirname(file)
  if (has(folder) && !statSync(join(root, folder), { throwIfNoEntry: false })?.isDirectory()) return folder
  return has(file) ? file : undefined
}

/** Writes all the files, or takes back those that it wrote, so that the command can be run again. */
function writeAll(root: string, files: Record<string, string | Buffer>): void {
  const written: string[] = []
  try {
    for (const [file, content] of Object.entries(files)) {
      const path = join(root, file)
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, content, { flag: 'wx' })
      written.push(path)
    }
  } catch (error) {
    for (const path of written) rmSync(path)
    throw error
  }
}

export function initCommand(folder: string): void {
  const root = folderAt(folder)
  if (statSync(root, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`${folder} is a file; name a folder`)
  // The package is not on the registry, and whatever it came from may be gone tomorrow, so the app keeps a copy.
  const tarball = `vendor/rotas-${readPackage().version}.tgz`
  const files = { ...starterFiles(nameOf(root), `file:${tarball}`), [tarball]: packSelf() }
  // Wrangler would read a wrangler.json instead of the new wrangler.toml.
  const taken = [...Object.keys(files), ...WRANGLER_CONFIGS].flatMap((file) => obstacleTo(root, file) ?? [])
  if (taken.length > 0) {
    throw new UsageError(
      `${folder} already has ${[...new Set(taken)].join(', ')}, so nothing was written; choose an empty folder`,
    )
  }
  writeAll(root, files)
  const way = isAbsolute(folder) ? root : relative('.', root)
  const steps = [...(way ? [`cd ${quoted(way)}`] : []), 'npm install', 'npm start']
  console.log(`Made an app in ${way || 'this folder'}. To run it:\n\n  ${steps.join('\n  ')}`)
}
