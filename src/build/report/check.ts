// Finds all that a build would, with the output held in memory.
import { existsSync, realpathSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import type { Plugin } from 'esbuild'
import { readApp } from '../app.ts'
import { emitFiles } from '../build.ts'
import { loaderOf } from '../bundler.ts'
import { checkImports } from '../imports.ts'
import { type Content, OUTPUT } from '../output.ts'
import { BuildError, distinct, type Problem } from '../problem.ts'
import { unwatched } from './watching.ts'

interface Findings {
  errors: Problem[]
  warnings: Problem[]
}

/** Shows the bundler the output as if it had been written. */
function inMemory(root: string, files: Map<string, Content>): Plugin {
  const texts = new Map([...files].map(([file, content]) => [join(root, OUTPUT, file), content]))
  return {
    name: 'in memory',
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, async ({ path, importer, kind }) => {
        const whole = resolve(importer ? dirname(importer) : root, path)
        if (texts.has(whole)) return { path: whole }
        if (!texts.has(importer)) return undefined
        // The bundler resolves nothing from a folder that is not there.
        const found = await bundler.resolve(whole, { kind, resolveDir: root })
        return found.errors.length > 0 ? { errors: [{ text: `Could not resolve "${path}"` }] } : found
      })
      bundler.onLoad({ filter: /\.m?[jt]sx?$/ }, ({ path }) => {
        const contents = texts.get(path)
        return typeof contents === 'string'
          ? { contents, loader: loaderOf(path), resolveDir: root }
          : undefined
      })
    },
  }
}

/** An app's mistakes and warnings. Nothing is written. */
export async function check(folder: string): Promise<Findings> {
  // The bundler names files by their real paths.
  const root = existsSync(folder) ? realpathSync(folder) : folder
  let warnings: Problem[] = []
  try {
    const app = readApp(root)
    warnings = distinct([
      ...app.warnings,
      ...unwatched(app),
      ...app.sites.flatMap((site) => site.untranslated).map(({ term: _term, ...problem }) => problem),
    ])
    await checkImports(root, OUTPUT, true, [inMemory(root, emitFiles(app, false))])
    return { errors: [], warnings }
  } catch (error) {
    if (error instanceof BuildError) return { errors: distinct(error.problems), warnings }
    throw error
  }
}
