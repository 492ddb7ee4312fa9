import { positionOf } from './error.ts'
import {
  type Application,
  describe,
  type Expression,
  type Node,
  type Script,
  type TableExpression,
} from './tree.ts'

/**
 * What the build adds to Cosmo. Each gives JavaScript statements, in which the runtime is `$$`, output is
 * added to `$$out`, and `$$at` is the position that errors will name.
 */
export interface Extensions {
  /** Takes over an application, such as `$include`, or declines it with `undefined`. */
  application?(node: Application, scope: string): string | undefined
  script?(node: Script): string
}

const quote = JSON.stringify

function emitTable({ fields }: TableExpression, scope: string): string {
  const items = fields.filter(({ key }) => !key).map(({ value }) => emitExpression(value, scope))
  const named = fields.flatMap(({ key, value }) =>
    key ? `[${emitExpression(key, scope)}, ${emitExpression(value, scope)}]` : [],
  )
  return named.length > 0 ? `$$.table([${items.join(', ')}], [${named.join(', ')}])` : `[${items.join(', ')}]`
}

/** JavaScript for an expression. `scope` is the name of the variable that holds the scope. */
export function emitExpression(node: Expression, scope: string): string {
  const emit = (inner: Expression): string => emitExpression(inner, scope)
  switch (node.type) {
    case 'literal':
      return typeof node.value === 'string' ? quote(node.value) : String(node.value)
    case 'name':
      return `$$.lookup(${scope}, ${quote(node.name)})`
    case 'index':
      return `$$.index(${emit(node.object)}, ${emit(node.key)}, ${quote(describe(node.object))})`
    case 'call':
      return `$$.call(${emit(node.callee)}, [${node.args.map(emit).join(', ')}], ${quote(describe(node.callee))})`
    case 'table':
      return emitTable(node, scope)
    case 'unary':
      return `$$.unary[${quote(node.operator)}](${emit(node.operand)})`
    case 'binary':
      if (node.operator === 'and')
        return `($$.truthy($$left = ${emit(node.left)}) ? ${emit(node.right)} : $$left)`
      if (node.operator === 'or')
        return `($$.truthy($$left = ${emit(node.left)}) ? $$left : ${emit(node.right)})`
      return `$$.binary[${quote(node.operator)}](${emit(node.left)}, ${emit(node.right)})`
  }
}

/** The statement that makes errors name this offset. Line and column share one number, to allocate nothing. */
export function emitPosition(source: string, offset: number): string {
  const [line, column] = positionOf(source, offset)
  return `$$at = ${line * 10_000 + Math.min(column, 9999)};`
}

function emitNodes(nodes: Node[], depth: number, source: string, extensions: Extensions): string[] {
  const scope = `$$scope${depth}`
  return nodes.flatMap((node): string[] => {
    if (node.type === 'text') return [`$$out += ${quote(node.text)};`]
    if (node.type === 'script') return [extensions.script!(node)]
    const position = emitPosition(source, node.at)
    const taken = extensions.application?.(node, scope)
    if (taken !== undefined) return [`${position} ${taken}`]

    const args = node.args ? emitTable(node.args, scope) : 'undefined'
    const operands = `${emitExpression(node.target, scope)}, ${args}, $$.printHtml, ${quote(describe(node.target))}`
    if (node.blocks.length === 0) return [`${position} $$out += $$.show(${operands});`]
    const pass = `$$scope${depth + 1}`
    return [
      `${position} for (const ${pass} of $$.passes(${scope}, ${operands})) {`,
      ...node.blocks.flatMap((block, i) => [
        `  ${i > 0 ? '} else ' : ''}if (${pass}.block === ${i + 1}) {`,
        ...emitNodes(block, depth + 1, source, extensions).map((line) => `    ${line}`),
      ]),
      `  } else $$out += ${pass}.text;`,
      `  ${position}`,
      '}',
    ]
  })
}

/** The body of a function that takes `$$scope0` and returns HTML. This is the back end for view files. */
export function emit(nodes: Node[], source: string, file: string, extensions: Extensions = {}): string {
  return [
    'let $$out = "", $$at = 10001, $$left;',
    'try {',
    ...emitNodes(nodes, 0, source, extensions).map((line) => `  ${line}`),
    '} catch ($$error) {',
    `  throw $$.locate($$error, ${quote(file)}, [Math.floor($$at / 10000), $$at % 10000]);`,
    '}',
    'return $$out;',
  ]
    .map((line) => `  ${line}`)
    .join('\n')
}
