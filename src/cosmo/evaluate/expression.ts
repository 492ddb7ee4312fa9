/* oxlint-disable import/namespace -- the type checker holds the names of operators to the module */
// Turns expressions into closures, so that the tree is walked once and not at each rendering.
import { callee } from '../apply.ts'
import * as operators from '../operators.ts'
import { lookup, type Scope } from '../scope.ts'
import {
  BINARY_FUNCTIONS,
  describe,
  type Expression,
  type TableExpression,
  UNARY_FUNCTIONS,
} from '../tree.ts'
import { call, fields, isOrdinary, property, seen, table, truthy } from '../values.ts'
import type { Budget } from './budget.ts'

export type Evaluate<Value = unknown> = (scope: Scope, budget: Budget) => Value

/**
 * The platform's methods that only read. The rest could change the data, as a Map's `clear` does, or take as
 * long as a thousand steps, as `toLocaleDateString` does.
 */
const READS = /^(?:get(?!OrInsert)|has|to(?!Locale)|format|select)/

function isOffLimits(object: object, key: unknown, value: unknown): boolean {
  // A row inherits `models`, which leads to the whole database.
  if (key === 'models') return !Object.hasOwn(object, key)
  if (typeof value !== 'function' || Object.hasOwn(object, key as string)) return false
  return !READS.test(String(key)) && Function.prototype.toString.call(value).endsWith('[native code] }')
}

/** As `field`, for a template that is not trusted. */
function read(object: object, key: unknown): unknown {
  const value = property(object, key)
  return isOffLimits(object, key, value) ? undefined : seen(object, value)
}

function readOrdinary(object: object, key: unknown): unknown {
  const value = (object as Record<string, unknown>)[key as string]
  return typeof value === 'function' ? read(object, key) : (value ?? undefined)
}

function readerFor(key: unknown): typeof read {
  return isOrdinary(key) && key !== 'models' ? readOrdinary : read
}

/** Compiles the expressions of one block, and adds up the steps that they take at most. */
export class ExpressionCompiler {
  steps = 1
  readonly #helpers: ReadonlyMap<unknown, unknown>
  /** How many scopes a name may be looked for in. */
  readonly #depth: number

  constructor(helpers: ReadonlyMap<unknown, unknown>, depth: number) {
    this.#helpers = helpers
    this.#depth = depth
  }

  /** An expression that is about to be called. */
  callee(node: Expression): Evaluate {
    const value = this.value(node)
    const helper = node.type === 'name' && this.#helpers.get(node.name)
    return helper ? (scope, budget) => callee(value(scope, budget), helper) : value
  }

  list(nodes: Expression[]): Evaluate<unknown[]> {
    const values = nodes.map((node) => this.value(node))
    return (scope, budget) => values.map((value) => budget.handle(value(scope, budget)))
  }

  table({ fields }: TableExpression): Evaluate<object> {
    const items = this.list(fields.flatMap(({ key, value }) => (key ? [] : value)))
    const pairs = fields.flatMap(({ key, value }) => (key ? this.list([key, value]) : []))
    this.steps += 4 * pairs.length
    return (scope, budget) => {
      const values = items(scope, budget)
      if (pairs.length === 0) return budget.weigh(values, values)
      const named = pairs.map((pair) => pair(scope, budget) as [unknown, unknown])
      const held = [...values, ...named.map(([, value]) => value)]
      return budget.weigh(table(values, named), held)
    }
  }

  value(node: Expression): Evaluate {
    this.steps++
    switch (node.type) {
      case 'literal': {
        const { value } = node
        return () => value
      }
      case 'name': {
        const { name } = node
        const reader = readerFor(name)
        this.steps += this.#depth >> 1
        return (scope) => lookup(scope, name, reader)
      }
      case 'index': {
        const [object, key, what] = [this.value(node.object), this.value(node.key), describe(node.object)]
        const reader = node.key.type === 'literal' ? readerFor(node.key.value) : read
        return (scope, budget) => {
          const holder = object(scope, budget)
          const name = budget.handle(key(scope, budget))
          return reader(fields(holder, name, what), name)
        }
      }
      case 'call': {
        const [target, args, what] = [this.callee(node.callee), this.list(node.args), describe(node.callee)]
        this.steps += 8
        return (scope, budget) => call(target(scope, budget), args(scope, budget), what)
      }
      case 'table':
        return this.table(node)
      case 'unary': {
        const [operator, operand] = [operators[UNARY_FUNCTIONS[node.operator]], this.value(node.operand)]
        return (scope, budget) => {
          const value = budget.handle(operand(scope, budget))
          const result = operator(value)
          // Only an array knows its length without counting.
          if (node.operator === '#' && typeof value === 'object' && !Array.isArray(value))
            budget.spend(result as number)
          return result
        }
      }
      case 'binary':
        return this.#binary(node)
    }
  }

  #binary(node: Extract<Expression, { type: 'binary' }>): Evaluate {
    const [left, right] = [this.value(node.left), this.value(node.right)]
    if (node.operator === 'and' || node.operator === 'or') {
      const goesOn = node.operator === 'and'
      return (scope, budget) => {
        const value = left(scope, budget)
        return truthy(value) === goesOn ? right(scope, budget) : value
      }
    }
    const operator = operators[BINARY_FUNCTIONS[node.operator]]
    return (scope, budget) =>
      operator(budget.handle(left(scope, budget)), budget.handle(right(scope, budget)))
  }
}
