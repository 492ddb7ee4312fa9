// Finds the terms that code names.
import { type Expression, type Node, parseSync } from 'oxc-parser'
import { stringOf } from '../module.ts'
import type { Place, Source } from '../problem.ts'
import { boundNames, declaredBy, memberName, parametersOf, walk, webMemberName } from '../walk.ts'

const NAMES = ['l', 'L']

function isFromWeb(node: Node | null): boolean {
  return NAMES.includes(webMemberName(node) ?? '')
}

/** Whether a declaration or a parameter takes its names from `web`, as `{ l }` and `l = web.l` do. */
function takesFromWeb(node: Node): boolean {
  if (node.type !== 'VariableDeclaration') return node.type === 'ObjectPattern'
  return node.declarations.some(({ id, init }) => id.type === 'ObjectPattern' || isFromWeb(init))
}

/** Each name with its offset. A bare `l` counts unless the code also has some other variable of that name. */
export function termsInCode(body: Node, isView: boolean): [name: string, at: number][] {
  const [taken, others] = [new Set(isView ? NAMES : []), new Set<string>()]
  const found: [owner: Node, name: string, at: number][] = []
  walk(body, (node) => {
    for (const name of declaredBy(node)) (takesFromWeb(node) ? taken : others).add(name)
    for (const each of parametersOf(node))
      for (const name of boundNames(each)) (takesFromWeb(each) ? taken : others).add(name)
    const first = node.type === 'CallExpression' && node.arguments[0]
    const name = first ? stringOf(first as Expression) : memberName(node)
    if (name !== undefined && node.type === 'CallExpression') found.push([node.callee, name, node.start])
    if (name !== undefined && node.type === 'MemberExpression') found.push([node.object, name, node.start])
  })
  const bare = NAMES.filter((name) => taken.has(name) && !others.has(name))
  return found
    .filter(([owner]) => isFromWeb(owner) || (owner.type === 'Identifier' && bare.includes(owner.name)))
    .map(([, name, at]) => [name, at])
}

export function termsInModule(source: Source): [name: string, place: Place][] {
  if (!/\b[lL]\s*[.([]/.test(source.text)) return []
  const { program } = parseSync(source.file, source.text, { sourceType: 'module' })
  return termsInCode(program, false).map(([name, at]) => [name, { source, at }])
}
