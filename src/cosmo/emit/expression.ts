// JavaScript for Cosmo's expressions. The runtime is `$$`, and `$$v` holds a value for a moment.
import {
  BINARY_FUNCTIONS,
  describe,
  type Expression,
  type Key,
  type TableExpression,
  UNARY_FUNCTIONS,
} from '../tree.ts'
import { isOrdinary } from '../values.ts'

/** A scope, as the emitter knows it. */
export interface Frame {
  /** The variable that holds the scope. */
  scope: string
  /** The variable that holds its names. */
  names: string
  /** All the names that it can hold, where the template itself decides them. */
  keys?: Key[]
  parent?: Frame
}

/** What the build adds to Cosmo's expressions. */
export interface ExpressionDialect {
  /** The code for a helper that a name calls, where the data has no function so named. */
  helper(name: string): string | undefined
  /** Takes over an expression, or declines it with `undefined`. */
  expression?(node: Expression, frame: Frame): string | undefined
}

/** How many scopes a name is read from in line, where the engine learns the shape of each. */
const INLINE_SCOPES = 2

export const quote = JSON.stringify

/** Code that waits for a value if it is a promise, and costs one check if it is not. */
export function waited(code: string, keyword: 'yield' | 'await' = 'yield'): string {
  return `(${code === '$$v' ? code : `($$v = ${code})`} instanceof Promise ? ${keyword} $$v : $$v)`
}

function member(object: string, key: string): string {
  return /^[a-z_]\w*$/i.test(key) ? `${object}.${key}` : `${object}[${quote(key)}]`
}

function emitName(name: Key, innermost: Frame): string {
  if (name === 'self') return `$$.lookup(${innermost.scope}, "self")`
  const reads: string[] = []
  for (let frame = innermost; ; frame = frame.parent) {
    const { names, scope, keys } = frame
    if (reads.length === INLINE_SCOPES)
      return `(${reads.join(' ?? ')} ?? $$.lookup(${scope}, ${quote(name)}))`
    if (!keys || keys.some((key) => String(key) === String(name) || /^\d+$/.test(String(name))))
      reads.push(
        isOrdinary(name) ? `$$.seen(${names}, ${member(names, name)})` : `$$.field(${names}, ${quote(name)})`,
      )
    if (!frame.parent) return `(${[...reads, `$$.lookup(${scope}.parent, ${quote(name)})`].join(' ?? ')})`
  }
}

export class ExpressionEmitter {
  readonly #dialect: ExpressionDialect

  constructor(dialect: ExpressionDialect) {
    this.#dialect = dialect
  }

  /** An expression's value, waited for. */
  value(node: Expression, frame: Frame): string {
    const code = this.pending(node, frame)
    return node.type === 'name' || node.type === 'index' || node.type === 'call' ? waited(code) : code
  }

  /** An expression that is about to be called. */
  callee(node: Expression, frame: Frame): string {
    const helper = node.type === 'name' && this.#dialect.helper(String(node.name))
    return helper ? `$$.callee(${this.pending(node, frame)}, ${helper})` : this.value(node, frame)
  }

  table({ fields }: TableExpression, frame: Frame): string {
    const items = fields.flatMap(({ key, value }) => (key ? [] : this.value(value, frame))).join(', ')
    const named = fields.flatMap(({ key, value }) =>
      key ? `[${this.value(key, frame)}, ${this.value(value, frame)}]` : [],
    )
    return named.length > 0 ? `$$.table([${items}], [${named.join(', ')}])` : `[${items}]`
  }

  /** An expression's value, which may yet be a promise. */
  pending(node: Expression, frame: Frame): string {
    const taken = this.#dialect.expression?.(node, frame)
    if (taken !== undefined) return taken
    const emit = (inner: Expression): string => this.value(inner, frame)
    switch (node.type) {
      case 'literal':
        return typeof node.value === 'string' ? quote(node.value) : String(node.value)
      case 'name':
        return emitName(node.name, frame)
      case 'index': {
        const { object, key } = node
        const operands = `${emit(object)}, ${emit(key)}, ${quote(describe(object))}`
        return key.type === 'literal' && isOrdinary(key.value)
          ? `$$.seen($$v = $$.fields(${operands}), ${member('$$v', key.value)})`
          : `$$.index(${operands})`
      }
      case 'call':
        return `$$.call(${this.callee(node.callee, frame)}, [${node.args.map(emit).join(', ')}], ${quote(describe(node.callee))})`
      case 'table':
        return this.table(node, frame)
      case 'unary':
        return `$$.${UNARY_FUNCTIONS[node.operator]}(${emit(node.operand)})`
      case 'binary': {
        const [left, right] = [emit(node.left), emit(node.right)]
        if (node.operator === 'and') return `($$.truthy($$v = ${left}) ? ${right} : $$v)`
        if (node.operator === 'or') return `($$.truthy($$v = ${left}) ? $$v : ${right})`
        return `$$.${BINARY_FUNCTIONS[node.operator]}(${left}, ${right})`
      }
    }
  }
}
