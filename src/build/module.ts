import {
  type EcmaScriptModule,
  type Expression,
  type Node,
  parseSync,
  type Program,
  type Span,
  type VariableDeclarator,
} from 'oxc-parser'
import { fail, type Place, type Source } from './problem.ts'

export interface Export extends Place {
  /** Its declaration, where that is a variable in this file. */
  declarator: VariableDeclarator | undefined
  value: Expression | undefined
}

/** A module as read from its source. The build never runs one. */
export interface Module {
  source: Source
  exports: Map<string, Export>
  /** Where it has an `export *`, whose names cannot be seen. */
  starExport: Place | undefined
  /** Where the name of each module that it imports stands, quotes included. */
  requests: Span[]
  /** Its imports and exports, unless it awaits at its top level. */
  outline: EcmaScriptModule | undefined
}

/** An expression without the parentheses and type assertions around it. */
export function unwrap(node: Expression): Expression {
  const isWrapper =
    node.type === 'TSAsExpression' ||
    node.type === 'TSSatisfiesExpression' ||
    node.type === 'ParenthesizedExpression'
  return isWrapper ? unwrap(node.expression) : node
}

/** The text of a string literal, with or without backticks. */
export function stringOf(node: Expression): string | undefined {
  if (node.type === 'Literal' && typeof node.value === 'string') return node.value
  return node.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0].value.cooked ?? undefined)
    : undefined
}

function declaratorsOf(program: Program): Map<string, VariableDeclarator> {
  const declarators = new Map<string, VariableDeclarator>()
  for (const statement of program.body) {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement
    if (declaration?.type !== 'VariableDeclaration') continue
    for (const each of declaration.declarations)
      if (each.id.type === 'Identifier') declarators.set(each.id.name, each)
  }
  return declarators
}

/** Whether anything outside a function awaits. */
function awaits(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false
  const { type = '', kind, await: isAwaited } = node as Partial<Node> & { kind?: string; await?: boolean }
  if (type === 'AwaitExpression' || kind === 'await using' || isAwaited === true) return true
  return !type.includes('Function') && Object.values(node).some(awaits)
}

export function parseModule(source: Source): Module {
  const parsed = parseSync(source.file, source.text, { sourceType: 'module', showSemanticErrors: true })
  if (parsed.errors.length > 0) {
    const [{ labels, message, helpMessage }] = parsed.errors
    const place = { source, at: labels[0]?.start ?? 0 }
    fail(place, `${message}; ${helpMessage ?? 'mend the syntax here'}`)
  }
  const { staticImports, staticExports, dynamicImports } = parsed.module
  const entries = staticExports.flatMap((statement) => statement.entries)
  const requests = [...staticImports, ...dynamicImports, ...entries].flatMap(
    ({ moduleRequest }) => moduleRequest ?? [],
  )
  const outline = awaits(parsed.program) ? undefined : parsed.module
  const module: Module = { source, exports: new Map(), starExport: undefined, requests, outline }
  const declarators = declaratorsOf(parsed.program)
  const byDefault = parsed.program.body.find(
    (statement) => statement.type === 'ExportDefaultDeclaration',
  )?.declaration
  for (const entry of entries) {
    if (entry.isType) continue
    const place = { source, at: entry.exportName.start ?? entry.start }
    const name = String(entry.exportName.kind) === 'Default' ? 'default' : entry.exportName.name
    const declarator = declarators.get(entry.localName.name ?? '')
    const value = declarator?.init ?? (name === 'default' ? (byDefault as Expression | undefined) : undefined)
    if (name === null) module.starExport = place
    else module.exports.set(name, { ...place, declarator, value: value && unwrap(value) })
  }
  return module
}

/** Fails unless the module has one of these exports. */
export function needExport(module: Module, names: string[], remedy: string): void {
  if (names.some((name) => module.exports.has(name))) return
  fail(
    [...module.exports.values()][0] ?? { source: module.source, at: 0 },
    `this file has no default export; ${remedy}`,
  )
}
