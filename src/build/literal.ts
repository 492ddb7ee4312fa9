// Reads settings from source, as the build never runs an app's code.
import type { Expression, ObjectExpression } from 'oxc-parser'
import { type Export, stringOf, unwrap } from './module.ts'
import { fail, type Place, type Source } from './problem.ts'

/** What a setting takes: a type, one of some strings, named settings, or any names with settings alike. */
export type Shape =
  | 'string'
  | 'boolean'
  | 'count'
  | string[]
  | { matching: RegExp; wanted: string }
  | { keys: Record<string, Shape> }
  | { each: Shape }

/** A number, `Infinity`, or arithmetic such as `10 * 1024 ** 2`. Anything else gives NaN. */
function numberOf(written: Expression): number {
  const node = unwrap(written)
  if (node.type === 'Identifier' && node.name === 'Infinity') return Number.MAX_SAFE_INTEGER
  if (node.type === 'Literal' && typeof node.value === 'number') return node.value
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
    if (shape === 'string') return stringOf(node) ?? refuse('a string')
    if (shape === 'boolean')
      return node.type === 'Literal' && typeof node.value === 'boolean' ? node.value : refuse('true or false')
    if (shape === 'count')
      return Number.isSafeInteger(numberOf(node)) ? numberOf(node) : refuse('a whole number')
    if (Array.isArray(shape))
      return shape.find((choice) => choice === stringOf(node)) ?? refuse(`one of '${shape.join("', '")}'`)
    if ('matching' in shape)
      return shape.matching.test(stringOf(node) ?? '\0') ? stringOf(node) : refuse(shape.wanted)
    return node.type === 'ObjectExpression' ? this.#record(node, shape, path) : refuse('an object literal')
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
