// A bundler wraps each lazy module in code that a cold isolate must compile and run: some 20 µs a file, where code
// inside a plain function is only skimmed. So modules that have the same imports become functions of one module.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Metafile } from 'esbuild'
import { parseSync } from 'oxc-parser'
import type { App } from '../app.ts'
import { ENTRY, requestFrom } from '../output.ts'
import { withSourceMap } from './source-map.ts'
import { type Wrapped, wrapModule } from './wrap.ts'

const quote = JSON.stringify

/** The first use of one module skims all the others of its pack again. */
const MOST_PACKED = 32
const PACK = 'packs/0.ts'

interface Member extends Wrapped {
  /** Its path from the app's root. */
  file: string
  /** How the entry module imports it. */
  request: string
}

/** The modules that only the entry module imports, and only lazily. Any other must stay the one instance that it is. */
function loneModules({ inputs }: Metafile, entry: string): Map<string, string> {
  const lone = new Map(
    inputs[entry].imports.flatMap(({ path, original }) => (original ? [[path, original]] : [])),
  )
  for (const [importer, { imports }] of Object.entries(inputs))
    for (const { path, kind } of imports)
      if (importer !== entry || kind !== 'dynamic-import') lone.delete(path)
  return lone
}

/** Whether a file is in a bundle that has its own packages or compiler settings. */
function isApart(root: string, file: string, known: Map<string, boolean>): boolean {
  const folder = /^(.*?\/)routes\//.exec(file)?.[1]
  if (!folder) return false
  const names = ['package.json', 'tsconfig.json', 'node_modules']
  if (!known.has(folder))
    known.set(
      folder,
      /^\.\.|node_modules/.test(folder) || names.some((name) => existsSync(join(root, folder, name))),
    )
  return known.get(folder)!
}

/** Each of an app's controllers and views that could be packed, by its path from the root. */
export function wrapModules({ root, modules, views }: App, output: string): Map<string, Wrapped | undefined> {
  const apart = new Map<string, boolean>()
  const wrapped = new Map<string, Wrapped | undefined>()
  for (const [file, { source, outline }] of modules)
    if (outline && file.endsWith('.ts') && !isApart(root, file, apart))
      wrapped.set(file, wrapModule(file, source.text, outline))
  for (const { module, code } of views) {
    const file = `${output}/${module}`
    wrapped.set(file, wrapModule(file, code, parseSync(file, code, { sourceType: 'module' }).module))
  }
  return wrapped
}

function emitPack(members: Member[], output: string): string {
  const pathOf = (file: string): string =>
    requestFrom(PACK, file.startsWith(`${output}/`) ? file.slice(output.length + 1) : `../${file}`)
  const [{ imports, file: first }] = members
  return withSourceMap([
    ...imports.map(({ before, request, isFile, after }) => ({
      // A bundler's complaint about an import shows this line.
      text: `${before}${quote(isFile ? pathOf(request) : request)}${after} // in ${quote(first)}`,
    })),
    { text: 'const $$made = [];\nexport default function (i) { return ($$made[i] ??= $$modules()[i]()); }' },
    { text: 'function $$modules() { return [' },
    ...members.flatMap(({ file, body }) => [
      { text: 'function () {' },
      { text: body, source: pathOf(file) },
      { text: '},' },
    ]),
    { text: ']; }' },
  ])
}

/** The packs for an app's output, and its entry module changed to use them. `metafile` describes that output. */
export function packModules(
  entryCode: string,
  wrapped: Map<string, Wrapped | undefined>,
  metafile: Metafile,
  output: string,
): Map<string, string> {
  const members = [...loneModules(metafile, `${output}/${ENTRY}`)].flatMap(([file, request]): Member[] => {
    const module = wrapped.get(file)
    return module ? [{ ...module, file, request }] : []
  })

  const packs = new Map<string, string>()
  const loaders = new Map<string, string>()
  for (const alike of Map.groupBy(members, ({ imports }) => quote(imports)).values()) {
    for (let at = 0; at < alike.length; at += MOST_PACKED) {
      const some = alike.slice(at, at + MOST_PACKED)
      for (const [i, { request }] of some.entries()) loaders.set(quote(request), `pack${packs.size}(${i})`)
      packs.set(`packs/${packs.size}.ts`, emitPack(some, output))
    }
  }

  const entry = entryCode.replace(
    /\bimport\(("(?:[^"\\]|\\.)*")\)/g,
    (call, request: string) => loaders.get(request) ?? call,
  )
  const functions = [...packs.keys()].map(
    (name, i) => `function pack${i}(i) { return import("./${name}").then((pack) => pack.default(i)); }\n`,
  )
  return packs.set(ENTRY, `${entry}\n${functions.join('')}`)
}
