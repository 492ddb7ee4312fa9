import { mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { type App, readApp } from './app.ts'
import { copyMigrations } from './bundles/migrations.ts'
import { codeFiles } from './bundles/modules.ts'
import { emitTypes, WORKER_TYPES } from './emit/types.ts'
import { emitWorker } from './emit/worker.ts'
import { checkImports } from './imports.ts'
import { type Content, ENTRY, OUTPUT, replaceOutput } from './output.ts'
import { GATHERED } from './statics.ts'

/** The output, by its paths below the output folder. */
export function emitFiles(app: App, development: boolean): Map<string, Content> {
  const worker = app.workerFile ? [app.workerFile.module.source.file] : []
  return new Map<string, Content>([
    [ENTRY, emitWorker(app, development)],
    ['types.d.ts', emitTypes(app)],
    ['worker.d.ts', WORKER_TYPES],
    ...app.views.map(({ module, code }) => [module, code] as const),
    ...app.sites.flatMap(({ code, tree }) => code.copies([...codeFiles(tree), ...worker])),
    ...(app.gathered ?? []).map(({ file, path }) => [GATHERED + path, { copy: file }] as const),
  ])
}

/**
 * Scans, checks and emits an app into .rotas/, or into another folder beside it. Throws a `BuildError` for the
 * app's mistakes.
 */
export async function build(root: string, { development = false, output = OUTPUT } = {}): Promise<App> {
  const app = readApp(resolve(root))
  replaceOutput(app.root, emitFiles(app, development), output)
  if (app.gathered) mkdirSync(join(app.root, output, GATHERED), { recursive: true })
  copyMigrations(app.root, app.borrowed)
  await checkImports(app.root, output, development)
  return app
}
