import { OWN_RULES } from '../../web/validate/livr/describe.ts'
import { type JsonSchema, LENIENT, type Schema } from '../../web/validate/standard.ts'

type Direction = 'input' | 'output'
type Converter = (schema: Schema, options: object) => JsonSchema

/** The converters that some libraries keep apart from their schemas, where the app has them installed. */
export interface Converters {
  zod(): Promise<{ toJSONSchema: Converter } | undefined>
  valibot(): Promise<{ toJsonSchema: Converter } | undefined>
}

const target = 'draft-2020-12'

async function converterFor(
  schema: Schema,
  direction: Direction,
  converters: Converters,
): Promise<((options?: Record<string, unknown>) => JsonSchema) | undefined> {
  const { jsonSchema, vendor } = schema['~standard']
  if (jsonSchema) return (libraryOptions) => jsonSchema[direction]({ target, libraryOptions })
  if (vendor === 'valibot') {
    const found = await converters.valibot()
    return found && ((options) => found.toJsonSchema(schema, { target, typeMode: direction, ...options }))
  }
  const found = '_zod' in schema ? await converters.zod() : undefined
  return found && ((options) => found.toJSONSchema(schema, { target, io: direction, ...options }))
}

export function reasonOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error)
    .split('\n')[0]
    .replace(/\.$/, '')
}

/** A schema as JSON Schema: all of it, or with a warning as much as can be said. */
export async function toJsonSchema(
  schema: Schema,
  direction: Direction,
  converters: Converters,
  warn: (problem: string) => void,
): Promise<JsonSchema> {
  const vendor = schema?.['~standard']?.vendor
  const convert = vendor === undefined ? undefined : await converterFor(schema, direction, converters)
  if (!convert) {
    const remedy =
      vendor === 'valibot' ? 'install @valibot/to-json-schema' : 'use a schema that has Standard JSON Schema'
    warn(`cannot be described, so it is shown as taking anything; ${remedy}`)
    return {}
  }
  const own = new Set<string>()
  const attempt = (options?: Record<string, unknown>): JsonSchema =>
    JSON.parse(JSON.stringify(convert(options)), (key, value: unknown) => {
      if (key === OWN_RULES) for (const name of value as string[]) own.add(name)
      return value
    }) as JsonSchema
  try {
    const whole = attempt()
    if (own.size > 0)
      warn(`is described only in part: JSON Schema cannot say the rule ${[...own].join(', ')}`)
    return whole
  } catch (error) {
    try {
      const part = attempt(LENIENT[vendor])
      warn(`is described only in part: ${reasonOf(error)}`)
      return part
    } catch {
      warn(`cannot be described, so it is shown as taking anything: ${reasonOf(error)}`)
      return {}
    }
  }
}
