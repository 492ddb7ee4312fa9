import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { listFiles } from './files.ts'

export const OUTPUT = '.rotas'
export const ENTRY = 'worker.js'

/** Writes a file of the output, unless it would not change: editors and type checkers watch these. */
export function writeOutput(root: string, file: string, text: string): void {
  const path = join(root, OUTPUT, file)
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

/** Makes the output folder hold these files and no others. */
export function replaceOutput(root: string, files: Map<string, string>): void {
  // Removal comes first: where names ignore case, a renamed file is the same file.
  for (const path of listFiles(root, OUTPUT))
    if (!files.has(path.slice(OUTPUT.length + 1))) rmSync(join(root, path))
  for (const [file, text] of files) writeOutput(root, file, text)
}
