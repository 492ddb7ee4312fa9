import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { afterAll } from 'vitest'

export const REPOSITORY = resolve(import.meta.dirname, '../..')
export const CLI = join(REPOSITORY, 'dist/cli/main.js')

const made = []
afterAll(() => {
  for (const folder of made) rmSync(folder, { recursive: true, force: true })
})

export function write(root, files) {
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, file)), { recursive: true })
    writeFileSync(join(root, file), content)
  }
}

/** A folder of files, removed after the test file. By default it is inside the package, so `rotas` resolves. */
export function writeApp(files, parent = join(REPOSITORY, '.scratch')) {
  mkdirSync(parent, { recursive: true })
  const root = mkdtempSync(join(parent, 'app '))
  made.push(root)
  write(root, files)
  return root
}

export function rotas(root, ...args) {
  return spawnSync(process.execPath, [CLI, ...args], { cwd: root, encoding: 'utf8' })
}

/** Builds an app and type-checks it. Gives the compiler's complaints. */
export function typeErrors(files) {
  const tsconfig = {
    extends: '../../tsconfig.json',
    include: ['routes', 'models', '*.ts', '.rotas/types.d.ts'],
  }
  const root = writeApp({ 'tsconfig.json': JSON.stringify(tsconfig), ...files })
  const built = rotas(root, 'build')
  if (built.status !== 0) throw new Error(built.stderr)
  const tsc = join(REPOSITORY, 'node_modules/typescript/bin/tsc')
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd: root, encoding: 'utf8' })
  return stdout.split('\n').filter((line) => /^\S/.test(line))
}
