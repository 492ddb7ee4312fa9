// Finds uses, in an app's own code, of what only the Workers runtime has.
import { resolve, sep } from 'node:path'
import { type Node, parseSync } from 'oxc-parser'
import type { App } from '../app.ts'
import { originalOf } from '../bundles/code.ts'
import { CODE } from '../files.ts'
import { ENTRY, OUTPUT } from '../output.ts'
import { type Problem, problemAt, type Source } from '../problem.ts'
import { readSource } from '../source.ts'
import { declaredBy, walk } from '../walk.ts'

const GLOBALS = new Map([
  ['WebSocketPair', 'stream a response instead'],
  ['HTMLRewriter', 'import one from a package'],
  ['IdentityTransformStream', 'use TransformStream'],
  ['FixedLengthStream', 'use TransformStream'],
  ['caches.default', 'use rotas/cache'],
  ['scheduler.wait', 'use setTimeout'],
  ['crypto.DigestStream', 'use crypto.subtle.digest'],
  ['crypto.subtle.timingSafeEqual', "use timingSafeEqual from 'hono/utils/buffer'"],
])
const D1_METHOD = /(?:^|\.)(DB\.(?:prepare|batch|exec|withSession))$/
/** A compiled view declares each name that it has not defined itself, and looks it up with this. */
const VIEW_LOOKUP = '$$.variable('
const PACKAGE = resolve(import.meta.dirname, '../..')

/** `a.b.c` for a chain of names, without `globalThis`. What is not a name is left empty. */
function nameOf(node: Node): string {
  if (node.type === 'Identifier') return node.name
  if (/^(?:TS(?:As|NonNull|Satisfies)|Parenthesized|Chain)Expression$/.test(node.type))
    return nameOf((node as Node & { expression: Node }).expression)
  if (node.type !== 'MemberExpression' || node.computed) return ''
  return `${nameOf(node.object)}.${nameOf(node.property)}`.replace(/^(?:globalThis|self)\./, '')
}

interface Use {
  name: string
  at: number
  remedy: string
}

/** A name that the file declares is its own, and one that it tests with `typeof` has a fallback. */
function usesIn(file: string, text: string): Use[] {
  const uses = new Map<number, Use>()
  const excused = new Set<string>()
  walk(parseSync(file, text).program, (node, parent) => {
    for (const declared of declaredBy(node))
      if (!text.startsWith(`var ${declared} = ${VIEW_LOOKUP}`, node.start)) excused.add(declared)
    const name = nameOf(node)
    if (
      parent.type.startsWith('Import') ||
      (parent.type === 'UnaryExpression' && parent.operator === 'typeof')
    )
      excused.add(name)
    const method = D1_METHOD.exec(name)?.[1]
    const remedy = method ? "use a model's query() with sql`...`" : GLOBALS.get(name)
    if (remedy) uses.set(node.start, { name: method ?? name, at: node.start, remedy })
  })
  return [...uses.values()].filter(
    ({ name }) => !excused.has(name) && (D1_METHOD.test(name) || !excused.has(name.split('.')[0])),
  )
}

/** `inputs` are the files of the bundle. Packages are left out, as they look at the runtime before they choose. */
export function workersOnlyCode(root: string, { views }: App, inputs: string[], platform: string): Problem[] {
  const problem = (source: Source, { name, at, remedy }: Use): Problem =>
    problemAt({ source, at }, `only Workers have ${name}, and ${platform} does not; ${remedy}`)
  const isOwn = (file: string): boolean =>
    CODE.test(file) &&
    !/(?:^|\/)node_modules\//.test(file) &&
    !resolve(root, file).startsWith(PACKAGE + sep) &&
    file !== `${OUTPUT}/${ENTRY}`

  return inputs.filter(isOwn).flatMap((input) => {
    const view = views.find(({ module }) => input === `${OUTPUT}/${module}`)
    const source = view?.source ?? readSource(root, originalOf(input))
    if (!view) return usesIn(input, source.text).map((use) => problem(source, use))
    return usesIn(input, view.code).map((use) =>
      problem(source, { ...use, at: Math.max(0, source.text.indexOf(use.name)) }),
    )
  })
}
