// Reads settings from source, as the build never runs an app's code.
import type { Expression, ObjectExpression } from 'oxc-parser'
import { type Export, stringOf, unwrap } from './module.ts'
import { fail, type Place, type Source } from './problem.ts'

/** What a setting takes: a type, one of some strings, a list, named settings, or any names with settings alike. */
export type Shape =
  | 'string'
  | 'boolean'
  | 'count'
  | 'data'
  | { list: Shape }
  | { either: [text: Shape, other: Shape] }
  | string[]
  | { matching: RegExp; wanted: string }
  | { keys: Record<string, Shape> }
  | { each: Shape }

/** A number, `Infinity`, or arithmetic such as `10 * 1024 ** 2`. Anything else gives NaN. */
function numberOf(written: Expression): number {
  const node = unwrap(written)
  if (node.type === 'Identifier' && node.name === 'Infinity') return Number.MAX_SAFE_INTEGER
  if (node.type === 'Literal' && typeof node.value === 'number') return node.value
  if (node.type === 'UnaryExpression' && node.operator === '-') return -numberOf(node.argument)
  if (node.type !== 'BinaryExpression') return NaN
  const [left, right] = [numberOf(node.left as Expression), numberOf(node.right)]
  return { '*': left * right, '**': left ** right, '+': left + right }[node.operator as string] ?? NaN
}

export class LiteralReader {
  /** Where each name stands, by the JSON of its path. */
  readonly places = new Map<string, Place>()
  readonly #source: Source

  constructor(source: Source) {
    this.#source = source
  }

  value(written: Expression, shape: Shape, path: string[]): unknown {
    const node = unwrap(written)
    const refuse = (wanted: string): never =>
      this.#fail(
        node.start,
        `the build reads ${path.join('.') || 'this'} without running the file; write ${wanted}`,
      )
    if (shape === 'data') return this.#data(node, path, refuse)
    if (shape === 'string') return stringOf(node) ?? refuse('a string')
    if (shape === 'boolean')
      return node.type === 'Literal' && typeof node.value === 'boolean' ? node.value : refuse('true or false')
    if (shape === 'count')
      return Number.isSafeInteger(numberOf(node)) && numberOf(node) >= 0
        ? numberOf(node)
        : refuse('a whole number')
    if (Array.isArray(shape))
      return shape.find((choice) => choice === stringOf(node)) ?? refuse(`one of '${shape.join("', '")}'`)
    if ('matching' in shape)
      return shape.matching.test(stringOf(node) ?? '\0') ? stringOf(node) : refuse(shape.wanted)
    if ('either' in shape) return this.value(node, shape.either[stringOf(node) === undefined ? 1 : 0], path)
    if ('list' in shape) {
      if (node.type !== 'ArrayExpression') return refuse('a list in square brackets')
      return node.elements.map((item, i) => {
        if (!item || item.type === 'SpreadElement') return refuse('each item of the list')
        this.places.set(JSON.stringify([...path, String(i)]), { source: this.#source, at: item.start })
        return this.value(item, shape.list, [...path, String(i)])
      })
    }
    return node.type === 'ObjectExpression' ? this.#record(node, shape, path) : refuse('an object literal')
  }

  /** Anything that JSON can hold. */
  #data(node: Expression, path: string[], refuse: (wanted: string) => never): unknown {
    if (node.type === 'ArrayExpression') return this.value(node, { list: 'data' }, path)
    if (node.type === 'ObjectExpression') return this.value(node, { each: 'data' }, path)
    if (node.type === 'Literal' && (node.raw === 'null' || typeof node.value === 'boolean')) return node.value
    if (Number.isFinite(numberOf(node))) return numberOf(node)
    return stringOf(node) ?? refuse('a string, a number, true, false, null, a list or an object')
  }

  #record(
    { properties }: ObjectExpression,
    shape: { keys: Record<string, Shape> } | { each: Shape },
    path: string[],
  ): object {
    const entries = properties.map((property): [string, unknown] => {
      const at = property.start
      if (property.type !== 'Property' || property.computed)
        return this.#fail(at, 'the build reads settings without running the file; write each as name: value')
      const { key } = property
      const name = key.type === 'Identifier' ? key.name : String(key.type === 'Literal' && key.value)
      if ('keys' in shape && !Object.hasOwn(shape.keys, name))
        this.#fail(at, `${name} is not a setting here; use ${Object.keys(shape.keys).join(', ')}`)
      const id = JSON.stringify([...path, name])
      if (this.places.has(id)) this.#fail(at, `${name} is set twice; remove one`)
      this.places.set(id, { source: this.#source, at })
      return [
        name,
        this.value(property.value, 'keys' in shape ? shape.keys[name] : shape.each, [...path, name]),
      ]
    })
    return Object.fromEntries(entries)
  }

  #fail(at: number, message: string): never {
    return fail({ source: this.#source, at }, message)
  }
}

/** The value of a module's `export const name`, if it has one. */
export function literalExport(exports: Map<string, Export>, name: string, shape: Shape): unknown {
  const exported = exports.get(name)
  if (!exported) return undefined
  const value =
    exported.value ?? fail(exported, `the build reads ${name} without running the file; write its value here`)
  return new LiteralReader(exported.source).value(value, shape, [name])
}
