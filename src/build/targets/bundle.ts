import { readFile } from 'node:fs/promises'
import { extname, join, matchesGlob, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, type Plugin } from 'esbuild'
import type { Site } from '../../adapters/site.ts'
import { messagesOf, problemOf } from '../bundler.ts'
import { ENTRY, OUTPUT } from '../output.ts'
import { BuildError } from '../problem.ts'
import type { WranglerSettings } from '../wrangler.ts'
import type { Files, Platform } from './platform.ts'

interface ModuleRule {
  type: string
  globs: string[]
}

/** Wrangler's own, which come after the app's. */
const MODULE_RULES: ModuleRule[] = [
  { type: 'Text', globs: ['**/*.txt', '**/*.html', '**/*.sql'] },
  { type: 'Data', globs: ['**/*.bin'] },
  { type: 'CompiledWasm', globs: ['**/*.wasm'] },
]

/** For packages in CommonJS, which an ES module gives no way to load Node's own modules. */
const REQUIRE = "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);"

/** Loads text, data and WebAssembly as the values that wrangler makes of them. */
function moduleRules(root: string, rules: ModuleRule[]): Plugin {
  return {
    name: 'module rules',
    setup(bundler) {
      bundler.onLoad({ filter: /./, namespace: 'file' }, async ({ path }) => {
        // A glob's ** does not cross ".." or a hidden folder.
        const name = relative(root, path).replace(/(?<=^|[\\/])\.+[\\/]?/g, '')
        const type = rules.find(({ globs }) => globs.some((glob) => matchesGlob(name, glob)))?.type
        if (type === 'Text') return { contents: await readFile(path), loader: 'text' }
        if (type !== 'Data' && type !== 'CompiledWasm') return undefined
        const bytes = `new Uint8Array(Buffer.from('${await readFile(path, 'base64')}', 'base64'))`
        return {
          contents: `export default ${type === 'Data' ? `${bytes}.buffer` : `new WebAssembly.Module(${bytes})`}`,
        }
      })
    },
  }
}

function workersModules({ name }: Platform): Plugin {
  return {
    name: 'workers modules',
    setup(bundler) {
      bundler.onResolve({ filter: /^(?:cloudflare|workerd):/ }, ({ path, kind, importer }) => {
        // A package that loads one late does so only once it has found itself on Workers.
        if (kind !== 'import-statement' && /[\\/]node_modules[\\/]/.test(importer)) return { external: true }
        const remedy = 'take settings from web.env, and do without the rest'
        return { errors: [{ text: `only Workers have ${path}, and ${name} does not; ${remedy}` }] }
      })
    },
  }
}

function adapterFile(name: string): string {
  return fileURLToPath(new URL(`../../adapters/${name}${extname(import.meta.url)}`, import.meta.url))
}

function entry({ adapter }: Platform, site: Site): string {
  return `
    import adapt from ${JSON.stringify(adapterFile(adapter))}
    import app from './${OUTPUT}/${ENTRY}'
    export default adapt({ app, site: JSON.parse(${JSON.stringify(JSON.stringify(site))}), folder: import.meta.dirname })`
}

/** Bundles the built app with its adapter as `app.mjs`. `inputs` are the files that went in. */
export async function bundle(
  root: string,
  platform: Platform,
  site: Site,
  { alias, define, rules = [] }: WranglerSettings,
): Promise<{ files: Files; inputs: string[] }> {
  try {
    const { outputFiles, metafile } = await build({
      absWorkingDir: root,
      stdin: { contents: entry(platform, site), resolveDir: root },
      outdir: join(root, platform.functionFolder),
      entryNames: 'app',
      chunkNames: 'chunks/[hash]',
      outExtension: { '.js': '.mjs' },
      bundle: true,
      // Routes stay lazy, so a cold start reads only what its request needs.
      splitting: true,
      platform: 'node',
      target: 'node22',
      format: 'esm',
      inject: [adapterFile('fetch')],
      banner: { js: REQUIRE },
      alias: alias as Record<string, string> | undefined,
      define: { 'process.env.NODE_ENV': '"production"', ...(define as object) },
      plugins: [workersModules(platform), moduleRules(root, [...(rules as ModuleRule[]), ...MODULE_RULES])],
      metafile: true,
      write: false,
      logLevel: 'silent',
    })
    return {
      files: new Map(outputFiles.map(({ path, contents }) => [relative(root, path), contents])),
      inputs: Object.keys(metafile.inputs),
    }
  } catch (error) {
    throw new BuildError(
      messagesOf(error).map((each) => ({
        ...problemOf(each),
        ...(each.pluginName && { message: each.text }),
      })),
    )
  }
}
