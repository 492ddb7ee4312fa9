import { passes, type Print, show } from './apply.ts'
import { locate, positionOf } from './error.ts'
import { binary, unary } from './operators.ts'
import { lookup, type Scope } from './scope.ts'
import { type Application, describe, type Expression, type Node, type TableExpression } from './tree.ts'
import { call, index, table, truthy } from './values.ts'

/** What stays the same throughout one rendering. */
export interface Rendering {
  source: string
  file: string
  print: Print
}

function tableOf({ fields }: TableExpression, scope: Scope): object {
  const items = fields.filter(({ key }) => !key).map(({ value }) => valueOf(value, scope))
  const named = fields.flatMap(({ key, value }): [unknown, unknown][] =>
    key ? [[valueOf(key, scope), valueOf(value, scope)]] : [],
  )
  return table(items, named)
}

function valueOf(node: Expression, scope: Scope): unknown {
  switch (node.type) {
    case 'literal':
      return node.value
    case 'name':
      return lookup(scope, node.name)
    case 'index':
      return index(valueOf(node.object, scope), valueOf(node.key, scope), describe(node.object))
    case 'call':
      return call(
        valueOf(node.callee, scope),
        node.args.map((arg) => valueOf(arg, scope)),
        describe(node.callee),
      )
    case 'table':
      return tableOf(node, scope)
    case 'unary':
      return unary[node.operator](valueOf(node.operand, scope))
    case 'binary': {
      const left = valueOf(node.left, scope)
      if (node.operator === 'and') return truthy(left) ? valueOf(node.right, scope) : left
      if (node.operator === 'or') return truthy(left) ? left : valueOf(node.right, scope)
      return binary[node.operator](left, valueOf(node.right, scope))
    }
  }
}

function apply(node: Application, scope: Scope, rendering: Rendering): string {
  try {
    const value = valueOf(node.target, scope)
    const args = node.args && tableOf(node.args, scope)
    if (node.blocks.length === 0) return show(value, args, rendering.print, describe(node.target))
    let out = ''
    for (const pass of passes(scope, value, args, rendering.print, describe(node.target))) {
      const block = typeof pass.block === 'number' ? node.blocks[pass.block - 1] : undefined
      out += block ? evaluate(block, pass, rendering) : pass.text
    }
    return out
  } catch (error) {
    throw locate(error, rendering.file, positionOf(rendering.source, node.at))
  }
}

/** Renders a tree by walking it. This is the back end for templates that arrive at run time. */
export function evaluate(nodes: Node[], scope: Scope, rendering: Rendering): string {
  let out = ''
  for (const node of nodes) {
    if (node.type === 'script') throw new TypeError('Embedded code runs only in view files')
    out += node.type === 'text' ? node.text : apply(node, scope, rendering)
  }
  return out
}
