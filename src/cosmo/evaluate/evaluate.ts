// The back end for templates that arrive at run time: a tree becomes closures, with no eval.
import type { Escaper } from '../../html/context/slot.ts'
import * as escapers from '../../html/escapers.ts'
import { Between, filled, items, looped, namesOf, shown, tested } from '../apply.ts'
import { isLocated, locate, type TemplateSource } from '../error.ts'
import type { Flow } from '../flow.ts'
import { positionOf } from '../position.ts'
import { printable, printHtml, scriptable } from '../print.ts'
import { type Application, calledName, describe, isCondition, type Node } from '../tree.ts'
import { call, field, isGenerator, truthy } from '../values.ts'
import type { Budget } from './budget.ts'
import { type Evaluate, ExpressionCompiler } from './expression.ts'

interface Evaluation {
  source: TemplateSource
  /** It must have followed the nodes. Without it, nothing is escaped. */
  flow: Flow | undefined
  helpers: ReadonlyMap<unknown, unknown>
  /** Whether `$if` and `$fill` are those of Orbit Pages. */
  isPage?: boolean
  passthrough?: boolean
  fallback?: boolean
  /** Goes before whatever a helper puts between blocks. */
  delim?: string
}

type Print = (value: unknown, budget: Budget) => string

function* metered(pieces: Generator, budget: Budget): Generator {
  for (const piece of pieces) {
    budget.spend(4)
    yield isGenerator(piece) ? metered(piece, budget) : budget.handle(piece)
  }
}

/** Charges for a list or a record before it is spelled out in a script. */
function meterJson(value: unknown, budget: Budget): void {
  JSON.stringify(value, (key, held: unknown) => {
    budget.spend(1 + (key.length >> 2))
    return budget.handle(held)
  })
}

function printer(names: Escaper[], what: string): Print {
  // oxlint-disable-next-line import/namespace -- the type checker holds these names to the module
  const chain = names.map((name) => escapers[name] as (value: unknown) => string)
  const isScript = names[0] === 'asScript'
  const print =
    names.join() === 'inText'
      ? printHtml
      : (value: unknown): string => {
          let escaped = isScript ? scriptable(value, what) : printable(value, what)
          for (const escaper of chain) escaped = escaper(escaped)
          return String(escaped)
        }
  return (value, budget) => {
    if (typeof value === 'object') {
      if (isGenerator(value)) value = metered(value, budget)
      else if (isScript) meterJson(value, budget)
    }
    // An escaper may read a long value and give a short one, which the limit on output would not see.
    const text = print(print === printHtml ? value : budget.handle(value), what)
    budget.write(text.length)
    return text
  }
}

function compileValue(node: Application, expressions: ExpressionCompiler, how: Evaluation): Evaluate<string> {
  const what = describe(node.target)
  const print = printer(how.flow?.escapersAt(node) ?? [], what)
  const target = node.hasBraces ? expressions.callee(node.target) : expressions.value(node.target)
  if (node.args) {
    const args = expressions.table(node.args)
    return (scope, budget) => print(call(target(scope, budget), [args(scope, budget), false], what), budget)
  }
  const missing = how.passthrough ? node.selector : undefined
  return (scope, budget) => print(shown(target(scope, budget) ?? missing), budget)
}

function compileCondition(
  { args = { type: 'table', fields: [] } }: Application,
  [then, otherwise]: Evaluate<string>[],
  expressions: ExpressionCompiler,
  how: Evaluation,
): Evaluate<string> {
  const values = how.isPage && expressions.list(args.fields.flatMap(({ key, value }) => (key ? [] : value)))
  const namesIn: Evaluate<object> = values
    ? (scope, budget) => ({ it: tested(...(values(scope, budget) as [unknown])) })
    : expressions.table(args)
  const key = values ? 'it' : 1
  return (parent, budget) => {
    const names = namesIn(parent, budget)
    const block = truthy(field(names, key)) ? then : otherwise
    return block ? block({ names, parent }, budget) : ''
  }
}

function compileLoop(
  node: Application,
  blocks: Evaluate<string>[],
  expressions: ExpressionCompiler,
  { flow, fallback, delim = '' }: Evaluation,
): Evaluate<string> {
  const what = describe(node.target)
  const print = printer(flow?.escapersBetween(node) ?? [], what)
  const target = node.hasBraces ? expressions.callee(node.target) : expressions.value(node.target)
  const args = node.args && expressions.table(node.args)
  return (parent, budget) => {
    let out = ''
    for (const item of items(looped(target(parent, budget), args?.(parent, budget), what), what)) {
      budget.spend(1)
      const names: { _template?: unknown } = namesOf(item)
      const choice = names._template ?? 1
      const block = typeof choice === 'number' ? blocks[choice - 1] : undefined
      if (block) out += block({ names, parent }, budget)
      else if (names instanceof Between) out += delim + print(names.value, budget)
      else if (fallback) out += blocks[0]({ names, parent }, budget)
    }
    return out
  }
}

function compileApplication(
  node: Application,
  expressions: ExpressionCompiler,
  how: Evaluation,
  depth: number,
): Evaluate<string> {
  if (node.blocks.length === 0) return compileValue(node, expressions, how)
  const blocks = node.blocks.map((block) => compileNodes(block, how, depth + 1))
  if (how.isPage && calledName(node) === 'fill') {
    const args = expressions.table(node.args ?? { type: 'table', fields: [] })
    return (scope, budget) => blocks[0]({ names: filled(args(scope, budget)), parent: undefined }, budget)
  }
  return (isCondition(node) ? compileCondition : compileLoop)(node, blocks, expressions, how)
}

/** The function that renders nodes. Their text and their steps are known, and are paid for on entry. */
export function compileNodes(nodes: Node[], how: Evaluation, depth = 0): Evaluate<string> {
  const expressions = new ExpressionCompiler(how.helpers, depth)
  const applications = nodes.filter((node) => node.type === 'application')
  const parts = applications.map((node) => compileApplication(node, expressions, how, depth))
  // The text before each application, and then the text after the last.
  const texts = ['']
  for (const node of nodes) {
    if (node.type === 'text') texts[texts.length - 1] += node.text
    else texts.push('')
  }
  const { steps } = expressions
  const characters = texts.join('').length
  const { file, text } = how.source
  return (scope, budget) => {
    let i = -1
    try {
      budget.spend(steps)
      budget.write(characters)
      let out = texts[0]
      for (i = 0; i < parts.length; i++) out += parts[i](scope, budget) + texts[i + 1]
      return out
    } catch (error) {
      // A block that cannot be paid for is blamed on the application that holds it.
      if (isLocated(error) || (i < 0 && depth > 0)) throw error
      throw locate(error, file, positionOf(text, applications[i]?.at ?? 0))
    }
  }
}
