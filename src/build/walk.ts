// Walks the trees that oxc makes of an app's code and of the TypeScript in its views.
import { type Node, visitorKeys } from 'oxc-parser'
import { stringOf } from './module.ts'

/** The function that a node is in, or `undefined` where the walk has entered none. */
export type Enclosing = (Node & { async: boolean }) | undefined

export function isFunction(node: Node | null | undefined): node is NonNullable<Enclosing> {
  return /^(?:Arrow)?Function(?:Expression|Declaration)$/.test(node?.type ?? '')
}

/** The parts of a node that run, in order. Types, labels and the names of properties are left out. */
export function childrenOf(node: Node): Node[] {
  if (/^(?:MetaProperty|TSInterfaceDeclaration|TSTypeAliasDeclaration)$/.test(node.type)) return []
  return (visitorKeys[node.type] ?? []).flatMap((key) => {
    const isName = (key === 'property' || key === 'key') && !('computed' in node && node.computed)
    if (isName || key === 'label' || key === 'returnType' || key.startsWith('type')) return []
    return [Reflect.get(node, key) as Node | (Node | null)[] | null].flat().filter((child) => !!child)
  })
}

export function walk(
  parent: Node,
  visit: (node: Node, parent: Node, enclosing: Enclosing) => void,
  enclosing?: Enclosing,
): void {
  for (const node of childrenOf(parent)) {
    visit(node, parent, enclosing)
    walk(node, visit, isFunction(node) ? node : enclosing)
  }
}

/** The variables that a pattern binds. */
export function boundNames(pattern: Node | null): string[] {
  if (pattern?.type === 'Identifier') return [pattern.name]
  if (pattern?.type === 'ArrayPattern') return (pattern.elements as (Node | null)[]).flatMap(boundNames)
  if (pattern?.type === 'ObjectPattern') return (pattern.properties as Node[]).flatMap(boundNames)
  if (pattern?.type === 'Property') return boundNames(pattern.value)
  if (pattern?.type === 'AssignmentPattern') return boundNames(pattern.left)
  return pattern?.type === 'RestElement' ? boundNames(pattern.argument) : []
}

/** The variables that a statement declares. */
export function declaredBy(node: Node): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => boundNames(id))
  const isNamed = /^(?:Function|Class|TSEnum)Declaration$/.test(node.type)
  return isNamed ? boundNames((node as Node & { id: Node }).id) : []
}

/** The patterns that a function takes. Any other node has none. */
export function parametersOf(node: Node): Node[] {
  return isFunction(node) ? (node as Node & { params: Node[] }).params : []
}

/** The name of the member that `a.b` or `a['b']` reads. */
export function memberName(node: Node): string | undefined {
  if (node.type !== 'MemberExpression') return undefined
  return node.computed ? stringOf(node.property) : node.property.name
}

/** As `memberName`, but only for a member of `web`. */
export function webMemberName(node: Node | null): string | undefined {
  const isOnWeb =
    node?.type === 'MemberExpression' && node.object.type === 'Identifier' && node.object.name === 'web'
  return isOnWeb ? memberName(node) : undefined
}
