import { sketch } from './sketch.ts'
import { type JsonSchema, LENIENT, type Schema } from './standard.ts'

/** What a schema takes at one place in its input, with references followed and unions laid flat. */
export class Shape {
  /** The schemas that apply here. */
  readonly choices: JsonSchema[]
  readonly #root: JsonSchema

  constructor(root: JsonSchema, schemas: unknown[] = [root]) {
    this.#root = root
    // A Set visits what is added while it is walked, and each only once, which ends any cycle.
    const all = new Set(schemas as (JsonSchema | undefined)[])
    for (const schema of all) {
      if (schema?.$ref) all.add(follow(root, schema.$ref))
      for (const inner of [schema?.anyOf, schema?.oneOf, schema?.allOf].flat()) all.add(inner)
    }
    this.choices = [...all].filter((schema) => typeof schema === 'object')
  }

  /** Whether a JSON type is named here. `number` stands for `integer` too. */
  takes(wanted: string): boolean {
    return this.choices.some((choice) =>
      [choice.type, listed(choice)?.map((value) => (value === null ? 'null' : typeof value))]
        .flat()
        .some((type) => (type === 'integer' ? 'number' : type) === wanted),
    )
  }

  /** Whether this text can stand as it is. */
  takesText(text: string): boolean {
    return this.choices.some(
      (choice) => listed(choice)?.includes(text) ?? [choice.type].flat().includes('string'),
    )
  }

  /** Whether `''` is singled out, as LIVR's `not_empty` does for a field that may yet be absent. */
  refusesBlank(): boolean {
    return this.choices.some(({ not }) => not?.const === '')
  }

  names(name: string): boolean {
    return this.choices.some(({ properties }) => properties && Object.hasOwn(properties, name))
  }

  requires(name: string): boolean {
    return this.choices.some(({ required }) => required?.includes(name))
  }

  /** Without the members of a union whose discriminating field has another value than the one that was sent. */
  narrowed(fields: Map<string, unknown>): Shape {
    const objects = this.choices.filter(({ properties }) => properties)
    const fitting = objects.filter(({ properties }) =>
      Object.entries(properties!).every(([name, field]) => {
        const sent = fields.get(name)
        return (
          typeof sent !== 'string' ||
          typeof field !== 'object' ||
          (listed(field)?.map(String).includes(sent) ?? true)
        )
      }),
    )
    return fitting.length > 0 && fitting.length < objects.length ? new Shape(this.#root, fitting) : this
  }

  /** The shape of a field, or of an item in a list. */
  at(key: string | number): Shape {
    const inner = this.choices.flatMap(({ properties, additionalProperties, prefixItems, items }) => [
      properties && Object.hasOwn(properties, key) ? properties[key] : additionalProperties,
      /^\d+$/.test(String(key)) && (prefixItems?.[Number(key)] ?? items),
    ])
    return new Shape(this.#root, inner)
  }
}

function listed(choice: JsonSchema): unknown[] | undefined {
  return 'const' in choice ? [choice.const] : choice.enum
}

function follow(root: JsonSchema, reference: string): JsonSchema | undefined {
  let schema: JsonSchema | undefined = root
  for (const key of reference.split('/').slice(1))
    schema = schema?.[key.replaceAll('~1', '/').replaceAll('~0', '~')] as JsonSchema | undefined
  return schema
}

function outline(schema: Schema): JsonSchema {
  const { jsonSchema, vendor } = schema['~standard']
  try {
    if (jsonSchema) return jsonSchema.input({ target: 'draft-2020-12', libraryOptions: LENIENT[vendor] })
  } catch {
    // A schema that cannot be described can still validate.
  }
  return vendor === 'valibot' || vendor === 'zod' ? sketch(schema) : {}
}

const shapes = /* @__PURE__ */ new WeakMap<Schema, Shape>()

/** Worked out at a schema's first use on text, so it costs nothing at start-up, or for JSON. */
export function shapeOf(schema: Schema): Shape {
  let shape = shapes.get(schema)
  if (!shape) shapes.set(schema, (shape = new Shape(outline(schema))))
  return shape
}
