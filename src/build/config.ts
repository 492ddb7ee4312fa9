import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Expression, ObjectExpression } from 'oxc-parser'
import { FORMATS } from '../model/introspect.ts'
import type { Config } from '../web/config.ts'
import { needExport, parseModule, stringOf, unwrap } from './module.ts'
import { fail, type Place, type Source } from './problem.ts'
import { readSource } from './source.ts'

const FILE = 'rotas.config.ts'

/** What a setting takes: a type, one of some strings, named settings, or any names with settings alike. */
type Shape = 'string' | 'boolean' | string[] | { keys: Record<string, Shape> } | { each: Shape }

const SHAPE: Shape = {
  keys: {
    database: {
      keys: {
        tablePrefix: 'string',
        logging: 'boolean',
        replicas: 'boolean',
        columns: { each: { each: Object.keys(FORMATS) } },
      },
    },
  },
}

export interface Settings {
  config: Config
  /** Where a setting's name stands, as in `placeOf('database', 'tablePrefix')`. */
  placeOf(...path: string[]): Place
}

class Reader {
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
    if (Array.isArray(shape))
      return shape.find((choice) => choice === stringOf(node)) ?? refuse(`one of '${shape.join("', '")}'`)
    return node.type === 'ObjectExpression' ? this.#record(node, shape, path) : refuse('an object literal')
  }

  #record(
    { properties }: ObjectExpression,
    shape: Exclude<Shape, string | string[]>,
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

/** Reads rotas.config.ts, if there is one, from its source. */
export function readConfig(root: string): Settings {
  const source = existsSync(join(root, FILE)) ? readSource(root, FILE) : undefined
  const start = { source: source ?? { file: FILE, text: '' }, at: 0 }
  if (!source) return { config: {}, placeOf: () => start }
  const module = parseModule(source)
  const remedy = 'write export default { ... } satisfies Config'
  needExport(module, ['default'], remedy)
  const exported = module.exports.get('default')!
  const reader = new Reader(source)
  const value = exported.value ?? fail(exported, `the build reads this without running the file; ${remedy}`)
  return {
    config: reader.value(value, SHAPE, []) as Config,
    placeOf: (...path) => reader.places.get(JSON.stringify(path)) ?? start,
  }
}
