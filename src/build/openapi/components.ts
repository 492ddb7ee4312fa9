import type { JsonSchema } from '../../web/validate/standard.ts'

/** Keywords that hold data, in which `$ref` is only a word, and those that hold schemas by name. */
const DATA = ['const', 'default', 'enum', 'example', 'examples']
const BY_NAME = ['properties', 'patternProperties', 'dependentSchemas', '$defs']

const LOCAL = /^#(?:\/(?:\$defs|definitions)\/([^/]+))?(\/.*)?$/
const SCHEMAS = '#/components/schemas/'

function mapValues(object: object, change: (value: unknown, key: string) => unknown): JsonSchema {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]))
}

function mapReferences(schema: unknown, change: (reference: string) => string): unknown {
  const inner = (value: unknown): unknown => mapReferences(value, change)
  if (Array.isArray(schema)) return schema.map(inner)
  if (typeof schema !== 'object' || schema === null) return schema
  return mapValues(schema, (value, key) => {
    if (key === '$ref') return change(String(value))
    if (DATA.includes(key)) return value
    return BY_NAME.includes(key) ? mapValues(value as object, inner) : inner(value)
  })
}

/** The definition that a local reference points into (`''` for the root), and the rest of the pointer. */
function parseReference(reference: string): [key: string, rest: string] | undefined {
  const match = LOCAL.exec(reference)
  return match ? [(match[1] ?? '').replaceAll('~1', '/').replaceAll('~0', '~'), match[2] ?? ''] : undefined
}

/** The schemas that a document shares. In a document `#` is the whole document, so definitions must move here. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = Object.create(null)
  readonly #names = new Map<string, string>()

  /** Gives a schema that can stand anywhere in the document. `hint` names what has no name of its own. */
  adopt(schema: JsonSchema, hint: string): JsonSchema {
    const { $schema: _dialect, $id: _base, $defs, definitions, ...root } = schema
    const local = new Map<string, unknown>([...Object.entries({ ...definitions!, ...$defs! }), ['', root]])
    const reach = (start: string): Set<string> => {
      const keys = new Set([start])
      for (const key of keys) for (const next of keysIn(local.get(key))) keys.add(next)
      return keys
    }
    const relocate = (reference: string): string => {
      const [key, rest] = parseReference(reference) ?? []
      if (key === undefined || !local.has(key)) return reference
      const isNamed = !/^(?:|_*schema\d+|\d+)$/.test(key)
      // Two definitions are one only if all that they refer to is the same too.
      const identity = JSON.stringify([...reach(key)].map((each) => [each, local.get(each)]))
      let name = this.#names.get(identity)
      if (name === undefined) {
        name = this.#free(isNamed ? key : hint)
        this.#names.set(identity, name)
        this.schemas[name] = {}
        this.schemas[name] = mapReferences(local.get(key), relocate) as JsonSchema
      }
      return SCHEMAS + name + rest
    }
    const isRecursive = [...local.values()].some((each) => keysIn(each).includes(''))
    return isRecursive ? { $ref: relocate('#') } : (mapReferences(root, relocate) as JsonSchema)
  }

  /** Shares a schema under a name. */
  add(name: string, schema: JsonSchema): JsonSchema {
    return this.adopt({ $ref: `#/$defs/${name}`, $defs: { [name]: schema } }, name)
  }

  /** What a schema refers to, if that is one of these. */
  target({ $ref }: JsonSchema): JsonSchema | undefined {
    return $ref?.startsWith(SCHEMAS) ? this.schemas[$ref.slice(SCHEMAS.length)] : undefined
  }

  #free(wanted: string): string {
    return freeName(wanted.replace(/[^\w.-]+/g, '_'), (name) => name in this.schemas)
  }
}

function keysIn(schema: unknown): string[] {
  const keys: string[] = []
  mapReferences(schema, (reference) => {
    keys.push(...(parseReference(reference)?.slice(0, 1) ?? []))
    return reference
  })
  return keys
}

/** A name, with a number after it if it is taken. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted
  for (let count = 2; isTaken(name); count++) name = `${wanted}${count}`
  return name
}
