import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Where this copy of Rotas is installed. */
export const PACKAGE_ROOT = fileURLToPath(new URL('../..', import.meta.url))

interface PackageJson {
  version: string
  devDependencies: Record<string, string>
  allowScripts: Record<string, boolean>
}

export function readPackage(): PackageJson {
  return JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as PackageJson
}
