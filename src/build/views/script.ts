import { type Node, parseSync, type Program, visitorKeys } from 'oxc-parser'
import { fail, type Source } from '../problem.ts'

/** What the build needs to know of TypeScript embedded in a view. */
export interface ScriptFacts {
  /** Every name that it reads or writes. Its own declarations are among them, and shadow the view's. */
  names: Set<string>
  /** The names that it declares at its top level, or assigns without declaring. */
  defined: Set<string>
  awaits: boolean
}

const NEVER_VARIABLES = new Set(['arguments', 'eval', 'undefined'])

/** Marks code with its offset in the view, so that a syntax error can be traced back. */
export function marked(code: string, at: number): string {
  return `/*@${at}*/${code}\n`
}

function walk(node: Node, visit: (node: Node) => void): void {
  visit(node)
  for (const key of visitorKeys[node.type] ?? []) {
    const isLabel =
      key === 'label' || ((key === 'property' || key === 'key') && !('computed' in node && node.computed))
    if (isLabel || key.startsWith('type') || key === 'returnType') continue
    for (const child of [Reflect.get(node, key) as Node | Node[] | null].flat()) if (child) walk(child, visit)
  }
}

function boundNames(pattern: Node | null): string[] {
  if (pattern?.type === 'Identifier') return [pattern.name]
  if (pattern?.type === 'ArrayPattern') return (pattern.elements as (Node | null)[]).flatMap(boundNames)
  if (pattern?.type === 'ObjectPattern') return (pattern.properties as Node[]).flatMap(boundNames)
  if (pattern?.type === 'Property') return boundNames(pattern.value)
  if (pattern?.type === 'AssignmentPattern') return boundNames(pattern.left)
  return pattern?.type === 'RestElement' ? boundNames(pattern.argument) : []
}

function parseBody(source: Source, body: string): Program {
  const code = `async function view() {\n${body}\n}`
  const { errors, program } = parseSync('view.ts', code, { sourceType: 'module', showSemanticErrors: true })
  if (errors.length === 0) return program
  const offset = errors[0].labels[0]?.start ?? code.length
  const mark = [...code.slice(0, offset).matchAll(/\/\*@(\d+)\*\//g)].at(-1) ?? /\/\*@(\d+)\*\//.exec(code)!
  const typed = code.slice(mark.index + mark[0].length, offset)
  // An error beyond the code, as an unclosed brace gives, is shown at the start of the last piece.
  const at = Number(mark[1]) + (source.text.startsWith(typed, Number(mark[1])) ? typed.length : 0)
  return fail(
    { source, at },
    `${errors[0].message}; mend this TypeScript, and close every block that it opens`,
  )
}

/** Checks and reads the body of a function, whose pieces from the view are `marked`. */
export function readScript(source: Source, body: string): ScriptFacts {
  const facts: ScriptFacts = { names: new Set(), defined: new Set(), awaits: false }
  const [view] = parseBody(source, body).body
  const statements = view.type === 'FunctionDeclaration' ? view.body!.body : []
  const declared = new Set<string>()
  const assigned: string[] = []
  for (const statement of statements) {
    if (statement.type === 'VariableDeclaration') {
      for (const name of statement.declarations.flatMap(({ id }) => boundNames(id))) facts.defined.add(name)
    } else if (statement.type === 'FunctionDeclaration' || statement.type === 'ClassDeclaration') {
      facts.defined.add(statement.id!.name)
    }
    walk(statement, (node) => {
      if (node.type === 'Identifier' && !node.name.startsWith('$$') && !NEVER_VARIABLES.has(node.name))
        facts.names.add(node.name)
      if (node.type === 'VariableDeclarator') for (const name of boundNames(node.id)) declared.add(name)
      if (node.type === 'AssignmentExpression') assigned.push(...boundNames(node.left))
      if (node.type === 'UpdateExpression') assigned.push(...boundNames(node.argument))
      if (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await))
        facts.awaits = true
    })
  }
  for (const name of assigned) if (!declared.has(name)) facts.defined.add(name)
  return facts
}

/** Declares each name as a variable that starts with the view's value for it. */
export function declareNames(names: Iterable<string>, scope: string): string {
  return [...names].map((name) => `var ${name} = $$.variable(${scope}, ${JSON.stringify(name)}); `).join('')
}
