// The back end for view files: a tree becomes the body of a generator, which run.ts drives.
// Output is added to `$$out`, and `$$at` is the position that errors will name.
import type { Escaper } from '../../html/context/slot.ts'
import type { TemplateSource } from '../error.ts'
import type { Flow } from '../flow.ts'
import { type Position, positionsIn } from '../position.ts'
import { type Application, describe, isCondition, type Key, type Node } from '../tree.ts'
import { type ExpressionDialect, ExpressionEmitter, type Frame, quote, waited } from './expression.ts'

/** What the build adds to Cosmo. */
interface Dialect extends ExpressionDialect {
  /** Whether `$if` is that of Orbit Pages. */
  isPage?: boolean
  /** Takes over an application, such as `$include`, or declines it with `undefined`. */
  application?(node: Application, frame: Frame): string[] | undefined
}

/** The scope that a view is given. */
export const TOP: Frame = { scope: '$$scope', names: '$$names' }

/** Line and column share one number, so that noting them allocates nothing. */
const COLUMNS = 10_000

/** The code for one of Cosmo's own helpers. */
export function builtinHelper(name: string): string | undefined {
  return /^(?:map|inject|concat)$/.test(name) ? `$$.${name}` : undefined
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`)
}

function through(escapers: Escaper[], code: string): string {
  return escapers.reduce((inner, name) => `$$.${name}(${inner})`, code)
}

/** Code that gives the text of a value, escaped. `what` names the value in errors. */
export function emitPrint(code: string, escapers: Escaper[], what: string): string {
  const operands = `(${code}, ${quote(what)})`
  if (escapers.join() === 'inText') return `$$.printHtml${operands}`
  const value = `$$.${escapers[0] === 'asScript' ? 'scriptable' : 'printable'}${operands}`
  return escapers.length > 0 ? through(escapers, value) : `String(${value})`
}

/**
 * As `emitPrint`, with the commonest values seen to first: a string, and in an attribute a count, which needs
 * no escaping. Any other goes the long way, as `settled`, which has it in `$$v`.
 */
export function emitQuickPrint(code: string, settled: string, escapers: Escaper[], what: string): string {
  const isText = escapers.join() === 'inText'
  const string = isText || escapers.join() === 'inAttribute' ? '$$.escape($$v)' : through(escapers, '$$v')
  const count = isText ? '' : '$$.isCount($$v) ? $$v : '
  return `typeof ($$v = ${code}) === "string" ? ${string} : ${count}${emitPrint(settled, escapers, what)}`
}

/** Wraps statements so that their errors name the view, and gives the output. */
export function emitBody(statements: string[], file: string, result = '$$out'): string {
  return indent([
    `let $$out = "", $$at = ${COLUMNS + 1}, $$v;`,
    'try {',
    ...indent(statements),
    '} catch ($$error) {',
    `  throw $$.locate($$error, ${quote(file)}, [Math.floor($$at / ${COLUMNS}), $$at % ${COLUMNS}]);`,
    '}',
    `return ${result};`,
  ]).join('\n')
}

/** The statement that makes errors name a position. */
export function emitPosition([line, column]: Position): string {
  return `$$at = ${line * COLUMNS + Math.min(column, COLUMNS - 1)};`
}

export class Emitter {
  readonly expressions: ExpressionEmitter
  readonly #source: TemplateSource
  readonly #flow: Flow
  readonly #dialect: Dialect
  readonly #positionOf: (offset: number) => Position
  #frames = 0

  /** `flow` must have followed the nodes that will be emitted. */
  constructor(source: TemplateSource, flow: Flow, dialect: Dialect = { helper: builtinHelper }) {
    this.expressions = new ExpressionEmitter(dialect)
    this.#source = source
    this.#flow = flow
    this.#dialect = dialect
    this.#positionOf = positionsIn(source.text)
  }

  /** The body of a generator that takes `$$scope` and returns the output. */
  body(nodes: Node[]): string {
    return emitBody(
      [`const ${TOP.names} = ${TOP.scope}.names;`, ...this.nodes(nodes, TOP)],
      this.#source.file,
    )
  }

  nodes(nodes: Node[], frame: Frame): string[] {
    return nodes.flatMap((node) => {
      if (node.type !== 'application') return node.type === 'text' ? `$$out += ${quote(node.text)};` : []
      return [
        this.#position(node),
        ...(this.#dialect.application?.(node, frame) ?? this.application(node, frame)),
      ]
    })
  }

  /** A new frame, and the statement that makes its scope. With no `parent`, names come only from `outer`. */
  enter(names: string, parent: Frame | undefined, outer = parent!.scope, keys?: Key[]): [Frame, string] {
    const id = ++this.#frames
    const frame = { scope: `$$scope${id}`, names: `$$names${id}`, keys, parent }
    return [
      frame,
      `const ${frame.names} = ${names}, ${frame.scope} = { names: ${frame.names}, parent: ${outer} };`,
    ]
  }

  /** An application as Cosmo means it. */
  application(node: Application, frame: Frame): string[] {
    if (isCondition(node)) return this.#condition(node, frame)
    const { expressions } = this
    const what = quote(describe(node.target))
    const args = node.args ? expressions.table(node.args, frame) : 'undefined'
    const target = node.hasBraces
      ? expressions.callee(node.target, frame)
      : expressions.pending(node.target, frame)
    if (node.blocks.length > 0)
      return this.#loop(node, frame, waited(`$$.looped(${target}, ${args}, ${what})`))
    const value = node.args ? `$$.call(${target}, [${args}, false], ${what})` : target
    const settled = waited(node.args ? '$$v' : '$$.shown($$v)')
    return [`$$out += ${emitQuickPrint(value, settled, this.#flow.escapersAt(node), describe(node.target))};`]
  }

  #position({ at }: Application): string {
    return emitPosition(this.#positionOf(at))
  }

  #condition(node: Application, parent: Frame): string[] {
    const fields = node.args?.fields ?? []
    let names: string
    let keys: Key[] | undefined = ['it']
    if (this.#dialect.isPage) {
      const values = fields.flatMap(({ key, value }) => (key ? [] : this.expressions.value(value, parent)))
      names = `{ it: ${waited(`$$.tested(${values.join(', ')})`)} }`
    } else {
      names = this.expressions.table({ type: 'table', fields }, parent)
      const isKnown = fields.every(({ key }) => !key || key.type === 'literal')
      keys = isKnown ? fields.map(({ key }) => (key?.type === 'literal' ? String(key.value) : 1)) : undefined
    }
    const [frame, declaration] = this.enter(names, parent, parent.scope, keys)
    const test = this.#dialect.isPage ? `${frame.names}.it` : `$$.field(${frame.names}, 1)`
    const [then, otherwise] = node.blocks.slice(0, 2).map((block) => indent(this.nodes(block, frame)))
    return [
      declaration,
      `if ($$.truthy(${test})) {`,
      ...then,
      ...(otherwise ? ['} else {', ...otherwise] : []),
      '}',
    ]
  }

  #loop(node: Application, parent: Frame, value: string): string[] {
    const what = describe(node.target)
    const [frame, declaration] = this.enter(`$$.namesOf(${waited('$$list[$$i]')})`, parent)
    const between = emitPrint(`${frame.names}.value`, this.#flow.escapersBetween(node), what)
    return [
      `for (let $$list = $$.list(${value}, ${quote(what)}), $$i = 0; $$i < $$list.length || $$.pull($$list); $$i++) {`,
      ...indent([
        declaration,
        `const $$block = ${frame.names}._template ?? 1;`,
        ...node.blocks.flatMap((block, i) => [
          `${i > 0 ? '} else ' : ''}if ($$block === ${i + 1}) {`,
          ...indent(this.nodes(block, frame)),
        ]),
        `} else if (${frame.names} instanceof $$.Between) $$out += ${between};`,
        this.#position(node),
      ]),
      '}',
    ]
  }
}
