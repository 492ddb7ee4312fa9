import { existsSync, readFileSync } from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import { join } from 'node:path'
import { build, type BuildFailure, type Message, type Plugin } from 'esbuild'
import { WRANGLER_CONFIGS } from './files.ts'
import { MIRROR } from './emit/mirror.ts'
import { ENTRY, OUTPUT } from './output.ts'
import { BuildError, type Problem } from './problem.ts'

function problemOf({ text, location }: Message): Problem {
  const { file = ENTRY, line = 1, column = 0, lineText = '' } = location ?? {}
  const remedy = /resolve|export/.test(text)
    ? 'mend the import, or add or install what it names'
    : 'mend the code here'
  return {
    file: file.replace(`${OUTPUT}/${MIRROR}/`, ''),
    line,
    // esbuild counts bytes.
    column: Buffer.from(lineText).subarray(0, column).toString().length + 1,
    message: `${text}; ${remedy}`,
    excerpt: lineText,
  }
}

/** Passes over the packages that wrangler may be able to resolve, and leaves the rest to fail. */
function knownPackages(root: string): Plugin {
  const configs = WRANGLER_CONFIGS.map((file) => join(root, file)).filter(existsSync)
  // An alias is named in the settings.
  const settings = configs.map((file) => readFileSync(file, 'utf8')).join()
  return {
    name: 'known-packages',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, ({ path, resolveDir }) => {
        const name = /^(?:@[^/]*\/)?[^/]*/.exec(path)![0]
        const folders = createRequire(join(resolveDir, 'importer.js')).resolve.paths(name) ?? []
        const isKnown =
          name === 'rotas' ||
          name.includes(':') ||
          isBuiltin(path) ||
          settings.includes(name) ||
          folders.some((folder) => existsSync(join(folder, name)))
        return isKnown ? { path, external: true } : undefined
      })
    },
  }
}

/** Follows the app's own imports as the bundler will, so that a missing file or export fails here. */
export async function checkImports(root: string, development: boolean): Promise<void> {
  try {
    await build({
      absWorkingDir: root,
      entryPoints: [`${OUTPUT}/${ENTRY}`],
      bundle: true,
      format: 'esm',
      // Wrangler reports a missing package itself, but in development it leaves the browser waiting.
      ...(development ? { plugins: [knownPackages(root)] } : { packages: 'external' }),
      // These kinds of module are wrangler's to load, by rules that are its own.
      external: [
        '*.wasm',
        '*.wasm?module',
        '*.bin',
        '*.txt',
        '*.html',
        '*.sql',
        '*.md',
        '*.css',
        '*.svg',
        '*.png',
      ],
      write: false,
      logLevel: 'silent',
    })
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>
    throw errors ? new BuildError(errors.map(problemOf)) : error
  }
}
