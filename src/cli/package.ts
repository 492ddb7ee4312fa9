import { readFileSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { listFiles, packageFolder } from '../build/files.ts'
import { tarballOf } from './tarball.ts'

/** Where this copy of Rotas is installed. */
const PACKAGE_ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** The real folder of a package such as wrangler: the app's, or else the one beside Rotas. */
export function toolFolder(root: string, name: string): string | undefined {
  const folder = packageFolder(root, name) ?? packageFolder(PACKAGE_ROOT, name)
  return folder && realpathSync(folder)
}

interface PackageJson {
  version: string
  files: string[]
  devDependencies: Record<string, string>
  allowScripts: Record<string, boolean>
}

export function readPackage(): PackageJson {
  return JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as PackageJson
}

/** This copy of Rotas as a tarball. It is compiled already, so it has no scripts for npm to run or warn of. */
export function packSelf(): Buffer {
  const manifest = { ...readPackage(), scripts: undefined }
  const files = ['README.md', 'LICENSE', ...manifest.files]
    .filter((entry) => !entry.startsWith('!'))
    .flatMap((entry) =>
      statSync(join(PACKAGE_ROOT, entry), { throwIfNoEntry: false })?.isFile()
        ? [entry]
        : listFiles(PACKAGE_ROOT, entry),
    )
  return tarballOf(
    new Map([
      ['package.json', Buffer.from(`${JSON.stringify(manifest, undefined, 2)}\n`)],
      ...files.map((file) => [file, readFileSync(join(PACKAGE_ROOT, file))] as const),
    ]),
  )
}
