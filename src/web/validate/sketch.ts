import type { JsonSchema } from './standard.ts'

/** A Valibot schema, or the definition of a Zod Mini one. Both are plain data, and much alike. */
interface Node {
  _zod?: { def: Node }
  type?: string
  entries?: Record<string, Node>
  shape?: Record<string, Node>
  item?: Node
  element?: Node
  items?: Node[]
  value?: Node
  valueType?: Node
  wrapped?: Node
  innerType?: Node
  in?: Node
  left?: Node
  right?: Node
  options?: Node[]
  literal?: unknown
  values?: unknown[]
}

const OPTIONAL = /^(?:(?:exact_)?optional|nullish|default|prefault)$/

/** A rough JSON Schema, of types alone, for the libraries that leave their converter out to stay small. */
export function sketch(schema: object, seen = new Map<object, JsonSchema>()): JsonSchema {
  let made = seen.get(schema)
  if (!made) {
    seen.set(schema, (made = {}))
    const drawn = draw(nodeOf(schema), (inner) => sketch(inner, seen))
    Object.assign(made, drawn)
  }
  return made
}

function nodeOf(schema: Node): Node {
  return schema._zod?.def ?? schema
}

function draw(node: Node, each: (inner: Node) => JsonSchema): JsonSchema {
  const { type = '', options } = node
  if (type === 'string' || type === 'number' || type === 'boolean' || type === 'null') return { type }
  if (type === 'literal') return { enum: node.values ?? [node.literal] }
  if (type === 'enum' || type === 'picklist') return { enum: options ?? Object.values(node.entries ?? {}) }
  const inner = node.wrapped ?? node.innerType ?? node.in
  if (inner)
    return type.startsWith('null') ? { anyOf: [each(inner), { type: 'null' }] } : { anyOf: [each(inner)] }
  const choices = node.left && node.right ? [node.left, node.right] : options
  if (Array.isArray(choices)) return { anyOf: choices.map(each) }
  const item = node.item ?? node.element
  if (item || node.items)
    return { type: 'array', items: item && each(item), prefixItems: node.items?.map(each) }
  if (type === 'record')
    return { type: 'object', additionalProperties: each(node.valueType ?? node.value ?? {}) }
  if (!type.includes('object')) return {}
  const entries = Object.entries(node.entries ?? node.shape ?? {})
  return {
    type: 'object',
    properties: Object.fromEntries(entries.map(([name, field]) => [name, each(field)])),
    required: entries.filter(([, field]) => !OPTIONAL.test(nodeOf(field).type ?? '')).map(([name]) => name),
  }
}
