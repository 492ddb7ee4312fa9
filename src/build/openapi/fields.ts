import type { JsonSchema } from '../../web/validate/standard.ts'
import type { Components } from './components.ts'

interface Field {
  schema: JsonSchema
  required: boolean
}

/** The fields that an object's schema names, through references, intersections and unions. */
export function fieldsOf(
  schema: JsonSchema | undefined,
  components: Components,
  above: JsonSchema[] = [],
): Map<string, Field> {
  const fields = new Map<string, Field>()
  if (!schema || above.includes(schema)) return fields
  const inner = (each: JsonSchema | undefined): Map<string, Field> =>
    fieldsOf(each, components, [...above, schema])
  const add = (name: string, field: Field): void => {
    const held = fields.get(name)
    fields.set(
      name,
      held ? { schema: join('allOf', [held, field]), required: held.required || field.required } : field,
    )
  }

  for (const [name, field] of Object.entries(schema.properties ?? {}))
    add(name, { schema: field, required: schema.required?.includes(name) ?? false })
  for (const part of [components.target(schema), ...(schema.allOf ?? [])])
    for (const [name, field] of inner(part)) add(name, field)
  const choices = (schema.anyOf ?? schema.oneOf ?? []).map(inner)
  for (const name of new Set(choices.flatMap((choice) => [...choice.keys()]))) {
    const found = choices.flatMap((choice) => choice.get(name) ?? [])
    add(name, {
      schema: join('anyOf', found),
      required: choices.every((choice) => choice.get(name)?.required),
    })
  }
  return fields
}

function join(keyword: 'allOf' | 'anyOf', fields: Field[]): JsonSchema {
  const schemas = [...new Map(fields.map(({ schema }) => [JSON.stringify(schema), schema])).values()]
  return schemas.length === 1 ? schemas[0] : { [keyword]: schemas }
}
