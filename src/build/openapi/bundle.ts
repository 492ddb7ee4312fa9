import { realpathSync } from 'node:fs'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, type Plugin } from 'esbuild'
import { loaderOf, messagesOf } from '../bundler.ts'
import { BuildError } from '../problem.ts'
import { readSource } from '../source.ts'
import { STAND_IN } from './stand-in.ts'
import { traceCalls } from './trace.ts'

function appPlugin(root: string): Plugin {
  return {
    name: 'rotas-openapi',
    setup(bundler) {
      bundler.onResolve({ filter: /^cloudflare:|\.wasm(?:\?module)?$/ }, ({ path }) => ({
        path,
        namespace: 'absent',
      }))
      // The bundler copies a module's own names, but keeps its prototype, which here answers to any name.
      bundler.onLoad({ filter: /./, namespace: 'absent' }, () => ({
        contents: `module.exports = Object.create(${STAND_IN})`,
      }))
      bundler.onLoad({ filter: /\.m?[jt]sx?$/ }, ({ path }) => {
        const file = relative(root, path)
        if (/(?:^|[\\/])(?:node_modules|dist)[\\/]/.test(file) && !file.startsWith('routes')) return undefined
        return { contents: traceCalls(file, readSource(root, file).text), loader: loaderOf(path) }
      })
    },
  }
}

/** Bundles route files for Node, as a module of the shape `Bundle`. Each loads only when asked for. */
export async function bundleRoutes(folder: string, files: string[], outfile: string): Promise<void> {
  const root = realpathSync(folder)
  const loaders = files.map((file) => `${JSON.stringify(file)}: () => import(${JSON.stringify(`./${file}`)})`)
  const contents = `
    export const routes = { ${loaders.join(', ')} }
    export const converters = {
      zod: () => import('zod/v4/core').catch(() => undefined),
      valibot: () => import('@valibot/to-json-schema').catch(() => undefined),
    }`
  const base = JSON.stringify(pathToFileURL(join(root, 'package.json')))
  try {
    await build({
      stdin: { contents, resolveDir: root },
      absWorkingDir: root,
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      logLevel: 'silent',
      // As wrangler's default module rules have them.
      loader: { '.txt': 'text', '.html': 'text', '.sql': 'text', '.bin': 'binary' },
      banner: { js: `const require = process.getBuiltinModule('node:module').createRequire(${base});` },
      plugins: [appPlugin(root)],
    })
  } catch (error) {
    throw new BuildError(
      messagesOf(error).map(({ text, location }) => ({
        file: location?.file ?? 'routes',
        line: location?.line ?? 1,
        column: 1,
        message: `${text}; the route files must bundle for their schemas to be read`,
      })),
    )
  }
}
