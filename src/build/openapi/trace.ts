// `cache(validate(...))` exports a function that knows nothing of the schemas inside it. So that any wrapper
// will do, with no help from its author, the app's calls are traced while its files load.
import { parseSync } from 'oxc-parser'
import { OPERATION, type Operation } from '../../web/validate/operation.ts'
import { walk } from '../walk.ts'

/** The global through which traced code reaches a `Tracer`. */
export const TRACER = '__rotasTracer'

const MAY_BE_HANDLER =
  /^(?:Identifier|(?:Call|Member|Await|Conditional|Parenthesized|TSAs|TSSatisfies)Expression)$/

/** Turns `f(a)` into `T.result(T.start(), f(T.argument(a)))`. Lines keep their numbers. */
export function traceCalls(file: string, text: string): string {
  const { program, errors } = parseSync(file, text, { sourceType: 'module' })
  if (errors.length > 0) return text
  const inserts: [at: number, code: string][] = []
  let chainEnd = 0
  walk(program, (node) => {
    // A call inside `a?.b(c).d` cannot be wrapped without ending the short circuit.
    if (node.type === 'ChainExpression') chainEnd = Math.max(chainEnd, node.end)
    if (node.type !== 'CallExpression' || node.start < chainEnd || node.callee.type === 'Super') return
    const args = node.arguments.filter(({ type }) => MAY_BE_HANDLER.test(type))
    if (args.length === 0) return
    inserts.push([node.start, ` ${TRACER}.result(${TRACER}.start(), `], [node.end, ')'])
    for (const { start, end } of args) inserts.push([start, `${TRACER}.argument(`], [end, ')'])
  })
  inserts.sort(([a], [b]) => a - b)
  const traced = inserts.map(([at, code], i) => text.slice(inserts[i - 1]?.[0] ?? 0, at) + code)
  return traced.join('') + text.slice(inserts.at(-1)?.[0] ?? 0)
}

/** Gives a function that a call returns the operation of the validated handler that the call was passed. */
export class Tracer {
  readonly #inherited = new WeakMap<object, Operation>()
  readonly #passed: Operation[] = []

  operationOf(value: unknown): Operation | undefined {
    if (typeof value !== 'function') return undefined
    return this.#inherited.get(value) ?? Object.getOwnPropertyDescriptor(value, OPERATION)?.value
  }

  start(): number {
    return this.#passed.length
  }

  argument(value: unknown): unknown {
    const operation = this.operationOf(value)
    if (operation) this.#passed.push(operation)
    return value
  }

  result(start: number, value: unknown): unknown {
    const passed = this.#passed.splice(start)
    // Given several, a wrapper may choose among them, and no one of them describes it.
    if (passed.length === 1 && typeof value === 'function')
      this.#inherited.set(value, { ...passed[0], ...this.operationOf(value) })
    return value
  }
}
