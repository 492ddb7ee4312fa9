import { namesOf } from '../../router/template/forms.ts'
import { parseTemplate } from '../../router/template/parse.ts'
import type { Module } from '../module.ts'
import { fail, problemAt, type Report } from '../problem.ts'
import { type Address, below, compileAddress } from './address.ts'
import { type DeclaredAddress, declaredOf } from './declared.ts'
import { annotationOf, type Declared, type RouteExports, routeExports } from './exports.ts'
import { addressOf } from './file-name.ts'
import { declaredLocks } from './locks.ts'
import { type Policy, policyOf } from './policy.ts'
import type { PageFiles } from './scan.ts'
import { inherited } from './special.ts'

/** A route file, understood. */
export interface Route {
  page: PageFiles
  addresses: Address[]
  /** The same as its file spells them, without an application's prefix. */
  written: Address[]
  /** `ALL` included. */
  methods: string[]
  /** Whether it may pass a request on, so that the routes behind it can still be reached. */
  mayReparse: boolean
  policy: Policy
  /** What it needs besides its folder's locks. */
  locks: string[]
  /** The address in the settings that made it, if one did. */
  declared?: DeclaredAddress
  isExempt?: boolean
}

/** Holds `Handler<'...'>` to the file's real address, which the type checker cannot know. */
function checkAnnotations({ handlers }: RouteExports, addresses: Address[], report: Report): void {
  if (addresses.some(({ syntax }) => syntax !== 'template')) return
  const names = addresses.flatMap(({ text }) => namesOf(parseTemplate(text)))
  for (const handler of handlers.values()) {
    const annotation = annotationOf(handler)
    if (!annotation || addresses.some(({ text }) => text === annotation.text)) continue
    const remedy = `write Handler<'${addresses[0].text}'>`
    compileAddress({ ...annotation, syntax: 'template' }, { strictQuery: false })
    const stranger = namesOf(parseTemplate(annotation.text)).find((name) => !names.includes(name))
    if (stranger) fail(annotation, `this route has no parameter ${stranger}; ${remedy}`)
    report.warnings.push(problemAt(annotation, `this is not the file's address; ${remedy}`))
  }
}

function describe(
  page: PageFiles,
  exports: RouteExports | undefined,
  modules: Map<string, Module>,
): Omit<Route, 'addresses' | 'written'> {
  const module = modules.get(page.code ?? '')
  const declaring = [...inherited(page.folder, '_middleware').reverse(), page]
  return {
    page,
    methods: exports ? [...exports.handlers.keys()] : ['GET', 'POST'],
    policy: policyOf(declaring.flatMap(({ code }) => modules.get(code ?? '') ?? [])),
    locks: declaredLocks(module),
    mayReparse: /\breparse\b/.test(module?.source.text ?? ''),
  }
}

export function readRoute(page: PageFiles, modules: Map<string, Module>, report: Report): Route {
  const module = modules.get(page.code ?? '')
  const prefix = page.folder.mount?.prefix ?? ''
  const { template, ints } = addressOf(page.file, [
    ...page.folder.segments.slice(prefix.split('/').length - 1),
    ...(page.stem === 'index' ? [] : [page.stem]),
  ])
  const named: Declared = { source: { file: page.file, text: '' }, at: 0, syntax: 'template', text: template }
  const exports = module && routeExports(module)
  const options = { strictQuery: exports?.strictQuery ?? false, ints }
  const declared = exports?.paths ?? [named]
  const written = declared.map((each) => compileAddress(each, options))
  if (exports) checkAnnotations(exports, written, report)
  const addresses = prefix
    ? declared.map((each) =>
        compileAddress({ ...each, text: below(prefix, each.syntax, each.text) }, options),
      )
    : written
  return { ...describe(page, exports, modules), addresses, written }
}

/** The route for a declared address. The page keeps its folder's middleware and locks. */
export function routeFor(
  declared: DeclaredAddress,
  page: PageFiles,
  locks: string[],
  modules: Map<string, Module>,
): Route {
  const module = modules.get(page.code ?? '')
  const addresses = [compileAddress(declaredOf(declared), { strictQuery: false })]
  return {
    ...describe(page, module && routeExports(module), modules),
    addresses,
    written: addresses,
    locks: [...new Set(locks)],
    declared,
  }
}
