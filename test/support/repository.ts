import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { listFiles } from '../../src/build/files.ts'
import { REPOSITORY } from './files.ts'

/** The files in some folders of the repository, named from `base`. */
export function filesIn(base, ...folders) {
  const root = join(REPOSITORY, base)
  return Object.fromEntries(
    folders
      .flatMap((folder) => listFiles(root, folder))
      .map((file) => [file.replace(/^\.\//, ''), readFileSync(join(root, file))]),
  )
}
