import { resolve } from 'node:path'
import { type App, readApp } from './app.ts'
import { emitMirror } from './emit/mirror.ts'
import { emitTypes, WORKER_TYPES } from './emit/types.ts'
import { emitWorker } from './emit/worker.ts'
import { checkImports } from './imports.ts'
import { ENTRY, replaceOutput } from './output.ts'

/** Scans, checks and emits an app into its .rotas/ folder. Throws a `BuildError` for the app's mistakes. */
export async function build(root: string, { development = false } = {}): Promise<App> {
  const app = readApp(resolve(root))
  const files = new Map([
    [ENTRY, emitWorker(app, development)],
    ['types.d.ts', emitTypes(app)],
    ['worker.d.ts', WORKER_TYPES],
    ...app.views.map(({ module, code }): [string, string] => [module, code]),
    ...emitMirror(app),
  ])
  replaceOutput(root, files)
  await checkImports(resolve(root), development)
  return app
}
