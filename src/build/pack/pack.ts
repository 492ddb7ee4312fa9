// A bundler wraps each lazy module in code that a cold isolate must compile and run: some 20 µs a file, where code
// inside a plain function is only skimmed. So modules that have the same imports become functions of one module.
import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import type { Metafile } from 'esbuild'
import { parseSync } from 'oxc-parser'
import type { App } from '../app.ts'
import { type Content, ENTRY, requestFrom } from '../output.ts'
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

/** Whether a folder lies in one, below the root, that has its own packages or compiler settings. */
function isApart(root: string, folder: string, known: Map<string, boolean>): boolean {
  if (folder === '.') return false
  if (!known.has(folder)) {
    const isOwn =
      /^\.\.|node_modules/.test(folder) ||
      ['package.json', 'tsconfig.json', 'node_modules'].some((name) => existsSync(join(root, folder, name)))
    known.set(folder, isOwn || isApart(root, posix.dirname(folder), known))
  }
  return known.get(folder)!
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

function isValid(code: string): boolean {
  return parseSync(PACK, code, { sourceType: 'module', showSemanticErrors: true }).errors.length === 0
}

/** The packs for an app's output, and its entry module changed to use them. `metafile` describes that output. */
export function packModules(
  { root, modules }: App,
  files: Map<string, Content>,
  metafile: Metafile,
  output: string,
): Map<string, string> {
  const apart = new Map<string, boolean>()
  const members = [...loneModules(metafile, `${output}/${ENTRY}`)].flatMap(([file, request]): Member[] => {
    const text = files.get(request.slice('./'.length)) ?? modules.get(file)?.source.text
    const wrapped =
      typeof text === 'string' &&
      file.endsWith('.ts') &&
      !isApart(root, posix.dirname(file), apart) &&
      wrapModule(file, text)
    return wrapped ? [{ ...wrapped, file, request }] : []
  })

  const packs = new Map<string, string>()
  const loaders = new Map<string, string>()
  const add = (some: Member[]): void => {
    const code = emitPack(some, output)
    if (isValid(code)) {
      const name = `packs/${packs.size}.ts`
      packs.set(name, code)
      for (const [i, { request }] of some.entries())
        loaders.set(quote(request), `pack${packs.size - 1}(${i})`)
    } else if (some.length > 1) {
      // One of them awaits at its top level.
      for (const member of some) add([member])
    }
  }
  for (const alike of Map.groupBy(members, ({ imports }) => quote(imports)).values())
    for (let at = 0; at < alike.length; at += MOST_PACKED) add(alike.slice(at, at + MOST_PACKED))

  const entry = (files.get(ENTRY) as string).replace(
    /\bimport\(("(?:[^"\\]|\\.)*")\)/g,
    (call, request: string) => loaders.get(request) ?? call,
  )
  const functions = [...packs.keys()].map(
    (name, i) => `function pack${i}(i) { return import("./${name}").then((pack) => pack.default(i)); }\n`,
  )
  return packs.set(ENTRY, `${entry}\n${functions.join('')}`)
}
