import { existsSync, readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { join } from 'node:path'
import { build, type Metafile, type Plugin } from 'esbuild'
import { messagesOf, problemOf } from './bundler.ts'
import { WRANGLER_CONFIGS } from './files.ts'
import { ENTRY } from './output.ts'
import { BuildError } from './problem.ts'

/** Passes over what wrangler provides itself: built-in modules, and the aliases in its settings. */
function provided(root: string): Plugin {
  const configs = WRANGLER_CONFIGS.map((file) => join(root, file)).filter(existsSync)
  const settings = configs.map((file) => readFileSync(file, 'utf8')).join('\n')
  const keys = [...settings.matchAll(/([\w@/.-]+)["']?\s*[:=]/g)].map(([, key]) => key)
  return {
    name: 'provided',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, ({ path }) =>
        /^\w\w+:/.test(path) || isBuiltin(path) || keys.includes(path) ? { path, external: true } : undefined,
      )
    },
  }
}

/** Follows the app's own imports as the bundler will, so that a missing file or export fails here. Gives what imports what. */
export async function checkImports(
  root: string,
  output: string,
  followsPackages: boolean,
  plugins: Plugin[] = [],
): Promise<Metafile | undefined> {
  try {
    const { metafile } = await build({
      absWorkingDir: root,
      entryPoints: [`${output}/${ENTRY}`],
      bundle: true,
      format: 'esm',
      // Wrangler reports a wrong import of a package itself, but in development it leaves the browser waiting.
      ...(followsPackages
        ? { plugins: [...plugins, provided(root)], conditions: ['workerd', 'worker', 'browser'] }
        : { plugins, packages: 'external' }),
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
      // Numbering a thousand functions called GET takes far longer than giving them new names.
      minify: true,
      metafile: true,
      logLevel: 'silent',
    })
    return metafile
  } catch (error) {
    // What goes wrong inside a package may be mended by wrangler's settings, so that is left to wrangler.
    const problems = messagesOf(error)
      .map(problemOf)
      .filter(({ file }) => !/(?:^|\/)node_modules\//.test(file))
    if (problems.length > 0) throw new BuildError(problems)
    return undefined
  }
}
