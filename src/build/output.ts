import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { listFiles } from './files.ts'

export const OUTPUT = '.rotas'
export const ENTRY = 'worker.js'

/** A file's text, or the file of the app that it is a copy of. */
export type Content = string | { copy: string }

/** A file of the app, named so that it can lie below the output folder even if it is in a package or above the root. */
export function outputPath(file: string): string {
  return file.replace(/(?<=^|\/)(?:\.\.|node_modules)(?=\/)/g, (name) =>
    name === '..' ? '_up' : '_packages',
  )
}

/** How one module of the output imports another file. Both paths are from the output folder. */
export function requestFrom(module: string, path: string): string {
  const folder = posix.dirname(posix.normalize(module))
  if (path.startsWith('..')) return '../'.repeat(folder.split('/').length) + path
  return `./${posix.relative(`/${folder}`, `/${path}`)}`
}

/** Writes a file of the output, unless it would not change: editors and type checkers watch these. */
export function writeOutput(root: string, file: string, content: Content, output = OUTPUT): void {
  const path = join(root, output, file)
  const bytes = typeof content === 'string' ? Buffer.from(content) : readFileSync(join(root, content.copy))
  if (existsSync(path) && readFileSync(path).equals(bytes)) return
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, bytes)
}

/** Makes the output folder hold these files and no others. */
export function replaceOutput(root: string, files: Map<string, Content>, output = OUTPUT): void {
  // Removal comes first: where names ignore case, a renamed file is the same file.
  for (const path of listFiles(root, output))
    if (!files.has(path.slice(output.length + 1))) rmSync(join(root, path))
  for (const [file, content] of files) writeOutput(root, file, content, output)
}
