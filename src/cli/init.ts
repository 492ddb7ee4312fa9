import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { UsageError } from './error.ts'
import { PACKAGE_ROOT } from './package.ts'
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

export function initCommand(folder: string): void {
  const root = resolve(folder)
  if (statSync(root, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`${folder} is a file; name a folder`)
  // The package is not on the registry, so the app depends on the copy that made it.
  const files = Object.entries(
    starterFiles(nameOf(root), `file:${resolve(PACKAGE_ROOT).replaceAll('\\', '/')}`),
  )
  const taken = files.map(([file]) => file).filter((file) => existsSync(join(root, file)))
  if (taken.length > 0) {
    throw new UsageError(
      `${folder} already has ${taken.join(', ')}, so nothing was written; choose an empty folder`,
    )
  }
  for (const [file, text] of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true })
    writeFileSync(join(root, file), text, { flag: 'wx' })
  }
  console.log(
    `Made an app in ${folder}. To run it:\n\n  cd ${/\s/.test(folder) ? `"${folder}"` : folder}\n  npm install\n  npm start`,
  )
}
