import type { JsonSchema } from '../standard.ts'
import type { Rule, Rules } from './types.ts'

/** The keyword that lists the rules which JSON Schema cannot say, because they are the app's own. */
export const OWN_RULES = 'x-livr-rules'

const STRING = { type: 'string' }
const NUMBER = { type: 'number' }

/** A rule takes a list either as its one argument or as all of them. */
function listIn<Item>(args: Item[]): Item[] {
  return Array.isArray(args[0]) ? args[0] : args
}

function kindsOf(selector: string, kinds: Record<string, Rules>): JsonSchema {
  const oneOf = Object.entries(kinds).map(([kind, rules]) => {
    const { properties, required = [] } = describeRules(rules)
    return {
      type: 'object',
      properties: { ...properties, [selector]: { const: kind } },
      required: [...new Set([selector, ...required])],
    }
  })
  return { oneOf }
}

const KEYWORDS: Record<string, (...args: never[]) => JsonSchema> = {
  required: () => ({}),
  not_empty: () => ({ not: { const: '' } }),
  equal_to_field: () => ({}),
  trim: () => ({}),
  to_lc: () => ({}),
  to_uc: () => ({}),
  remove: () => ({}),
  leave_only: () => ({}),
  default: (value: unknown = []) => ({ default: value }),
  eq: (value: unknown) => ({ enum: [value] }),
  one_of: (...values: unknown[]) => ({ enum: listIn(values) }),
  string: () => STRING,
  min_length: (minLength: number) => ({ ...STRING, minLength }),
  max_length: (maxLength: number) => ({ ...STRING, maxLength }),
  length_equal: (length: number) => ({ ...STRING, minLength: length, maxLength: length }),
  length_between: (minLength: number, maxLength: number) => ({ ...STRING, minLength, maxLength }),
  // A JSON Schema pattern has no flags, so one that ignores case would be too strict.
  like: (pattern: string | RegExp, flags?: string) =>
    flags?.includes('i')
      ? STRING
      : { ...STRING, pattern: typeof pattern === 'string' ? pattern : pattern.source },
  email: () => ({ ...STRING, format: 'email' }),
  url: () => ({ ...STRING, format: 'uri' }),
  iso_date: () => ({ ...STRING, format: 'date' }),
  integer: () => ({ type: 'integer' }),
  positive_integer: () => ({ type: 'integer', minimum: 1 }),
  decimal: () => NUMBER,
  positive_decimal: () => ({ ...NUMBER, exclusiveMinimum: 0 }),
  min_number: (least: number) => ({ ...NUMBER, minimum: Number(least) }),
  max_number: (most: number) => ({ ...NUMBER, maximum: Number(most) }),
  number_between: (least: number, most: number) => ({
    ...NUMBER,
    minimum: Number(least),
    maximum: Number(most),
  }),
  any_object: () => ({ type: 'object' }),
  not_empty_list: () => ({ type: 'array', minItems: 1 }),
  nested_object: describeRules,
  variable_object: kindsOf,
  list_of: (...rules: Rule[]) => ({ type: 'array', items: describeField(listIn(rules)).schema }),
  list_of_objects: (rules: Rules) => ({ type: 'array', items: describeRules(rules) }),
  list_of_different_objects: (selector: string, kinds: Record<string, Rules>) => ({
    type: 'array',
    items: kindsOf(selector, kinds),
  }),
  or: (...choices: Rule[]) => ({ anyOf: choices.map((choice) => describeField(choice).schema) }),
}

function describeField(rules: Rule): { schema: JsonSchema; isRequired: boolean } {
  const schema: JsonSchema = {}
  const names: string[] = []
  const own: string[] = []
  for (const rule of [rules].flat()) {
    const [written, args] = typeof rule === 'string' ? [rule, []] : Object.entries(rule)[0]
    const name = written.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)
    names.push(name)
    if (!Object.hasOwn(KEYWORDS, name)) {
      own.push(written)
      continue
    }
    const keywords = KEYWORDS[name](...([args].flat() as never[]))
    Object.assign(schema, keywords, schema.type === 'integer' && { type: 'integer' })
  }
  const has = (...wanted: string[]): boolean => wanted.some((name) => names.includes(name))
  if (own.length > 0) schema[OWN_RULES] = own
  else if (!schema.enum && !schema.anyOf && has('trim', 'to_lc', 'to_uc', 'remove', 'leave_only'))
    schema.type ??= 'string'
  if (has('required') && schema.type === 'string') schema.minLength ||= 1
  return { schema, isRequired: has('required', 'not_empty_list') && !has('default') }
}

/** The JSON Schema of what some rules take. */
export function describeRules(rules: Rules): JsonSchema {
  const properties: Record<string, JsonSchema> = {}
  const required: string[] = []
  for (const [name, fieldRules] of Object.entries(rules)) {
    if (name in Object.prototype)
      throw new TypeError(`LIVR cannot check a field called ${name}; rename it, or use another library`)
    const { schema, isRequired } = describeField(fieldRules)
    properties[name] = schema
    if (isRequired) required.push(name)
  }
  return { type: 'object', properties, ...(required.length > 0 && { required }) }
}
