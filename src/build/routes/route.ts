import { namesOf } from '../../router/template/forms.ts'
import { parseTemplate } from '../../router/template/parse.ts'
import type { Module } from '../module.ts'
import { fail, problemAt, type Report } from '../problem.ts'
import { type Address, compileAddress } from './address.ts'
import { annotationOf, type Declared, type RouteExports, routeExports } from './exports.ts'
import { addressOf } from './file-name.ts'
import { type Policy, policyOf } from './policy.ts'
import type { PageFiles } from './scan.ts'
import { inherited } from './special.ts'

/** A route file, understood. */
export interface Route {
  page: PageFiles
  addresses: Address[]
  /** `ALL` included. */
  methods: string[]
  /** Whether it may pass a request on, so that the routes behind it can still be reached. */
  mayReparse: boolean
  policy: Policy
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

export function readRoute(page: PageFiles, modules: Map<string, Module>, report: Report): Route {
  const module = modules.get(page.code ?? '')
  const { template, ints } = addressOf(page.file, [
    ...page.folder.segments,
    ...(page.stem === 'index' ? [] : [page.stem]),
  ])
  const named: Declared = { source: { file: page.file, text: '' }, at: 0, syntax: 'template', text: template }
  const exports = module && routeExports(module)
  const options = { strictQuery: exports?.strictQuery ?? false, ints }
  const addresses = (exports?.paths ?? [named]).map((declared) => compileAddress(declared, options))
  if (exports) checkAnnotations(exports, addresses, report)
  const methods = exports ? [...exports.handlers.keys()] : ['GET', 'POST']
  const declaring = [...inherited(page.folder, '_middleware').reverse(), page]
  const policy = policyOf(declaring.flatMap(({ code }) => modules.get(code ?? '') ?? []))
  return { page, addresses, methods, policy, mayReparse: /\breparse\b/.test(module?.source.text ?? '') }
}
