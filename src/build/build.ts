import { mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { type App, readApp } from './app.ts'
import { copyMigrations } from './bundles/migrations.ts'
import { codeFiles } from './bundles/modules.ts'
import { emitTypes, WORKER_TYPES } from './emit/types.ts'
import { emitWorker } from './emit/worker.ts'
import { checkImports } from './imports.ts'
import { type Content, ENTRY, OUTPUT, replaceOutput, writeOutput } from './output.ts'
import { packModules, wrapModules } from './pack/pack.ts'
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

interface BuildOptions {
  development?: boolean
  /** A folder beside .rotas/, to write in its place. */
  output?: string
  /** Whether to gather lazy modules for a quicker start. */
  pack?: boolean
}

/** Scans, checks and emits an app into .rotas/. Throws a `BuildError` for the app's mistakes. */
export async function build(
  root: string,
  { development = false, output = OUTPUT, pack = !development }: BuildOptions = {},
): Promise<App> {
  const app = readApp(resolve(root))
  const files = emitFiles(app, development)
  replaceOutput(app.root, files, output)
  if (app.gathered) mkdirSync(join(app.root, output, GATHERED), { recursive: true })
  copyMigrations(app.root, app.borrowed)
  // A main module of the app's own may import a route file, which must then stay the one instance.
  const isMain =
    resolve(app.root, app.wrangler?.settings.main ?? join(OUTPUT, ENTRY)) === resolve(app.root, OUTPUT, ENTRY)
  // The bundler is another process, which works on meanwhile once it has been sent its job.
  const [metafile, wrapped] = await Promise.all([
    checkImports(app.root, output, development),
    pack && isMain && setImmediate().then(() => wrapModules(app, output)),
  ])
  if (metafile && wrapped) {
    for (const [file, code] of packModules(files.get(ENTRY) as string, wrapped, metafile, output))
      writeOutput(app.root, file, code, output)
  }
  return app
}
