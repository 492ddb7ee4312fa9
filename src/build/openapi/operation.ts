import { STATUS_CODES } from 'node:http'
import { Shape } from '../../web/validate/shape.ts'
import type { JsonSchema } from '../../web/validate/standard.ts'
import type { Components } from './components.ts'
import { fieldsOf } from './fields.ts'
import type { Described } from './inspect.ts'
import type { Capture } from './paths.ts'

/** One handler, at one path, for one method. */
interface Endpoint {
  method: string
  operationId: string
  path: Capture[]
  query: Capture[]
  /** Whether its data goes to a view. */
  hasView: boolean
}

const ERROR: JsonSchema = {
  type: 'object',
  properties: {
    error: { type: 'string' },
    fields: {
      description:
        'Messages by field, as in items.0.name. Those about the whole input are under the empty name.',
      type: 'object',
      additionalProperties: { type: 'array', items: { type: 'string' } },
    },
  },
  required: ['error'],
}

function shapeIn({ schemas }: Components, schema: JsonSchema): Shape {
  return new Shape({ components: { schemas } }, [schema])
}

function parameter(
  place: 'path' | 'query',
  { name, required, description, schema }: Capture,
  components: Components,
): object {
  const isNested = place === 'query' && shapeIn(components, schema).takes('object')
  return {
    name,
    in: place,
    description: schema.description ?? description,
    required,
    ...(isNested && { style: 'deepObject', explode: true }),
    schema,
  }
}

function parametersOf(endpoint: Endpoint, { params, query }: Described, components: Components): object[] {
  const declared = fieldsOf(params && components.adopt(params, `${endpoint.operationId}Params`), components)
  const refine = (capture: Capture): Capture => {
    const field = declared.get(capture.param ?? capture.name)
    if (!field) return capture
    // An int is digits alone, whatever else its schema would take.
    const isInt = capture.schema.type === 'integer'
    const schema = isInt
      ? { ...field.schema, type: 'integer', minimum: Math.max(0, Number(field.schema.minimum ?? 0)) }
      : field.schema
    return { ...capture, schema, required: capture.required || field.required }
  }
  const inQuery = new Map(endpoint.query.map((capture) => [capture.name, refine(capture)]))
  const whole = query && components.adopt(query, `${endpoint.operationId}Query`)
  const fields = fieldsOf(whole, components)
  for (const [name, { schema, required }] of fields)
    inQuery.set(name, { name, schema, required: required || (inQuery.get(name)?.required ?? false) })
  // A record names no fields. This is OpenAPI's way to say that any name will do.
  const isFree = whole?.additionalProperties && fields.size === 0 && !inQuery.has('query')
  return [
    ...endpoint.path.map((capture) => parameter('path', refine(capture), components)),
    ...[...inQuery.values()].map((capture) => parameter('query', capture, components)),
    ...(isFree ? [{ name: 'query', in: 'query', style: 'form', explode: true, schema: whole }] : []),
  ]
}

function isFile(shape: Shape): boolean {
  return [...shape.choices, ...shape.at(0).choices].some(({ format }) => format === 'binary')
}

function bodyTypes(schema: JsonSchema, components: Components): string[] {
  const files = [...fieldsOf(schema, components).values()].filter((field) =>
    isFile(shapeIn(components, field.schema)),
  )
  if (files.some(({ required }) => required)) return ['multipart/form-data']
  if (!shapeIn(components, schema).takes('object')) return ['application/json']
  return ['application/json', files.length > 0 ? 'multipart/form-data' : 'application/x-www-form-urlencoded']
}

function responsesOf(endpoint: Endpoint, described: Described, components: Components): object {
  const responses: Record<string, object> = {}
  for (const [status, { description, body, type }] of Object.entries(described.responses)) {
    const schema = body && components.adopt(body, `${endpoint.operationId}Response`)
    responses[status] = {
      description: description ?? STATUS_CODES[status] ?? 'Any other response',
      content: schema || type ? { [type ?? 'application/json']: { schema } } : undefined,
    }
  }
  if (!Object.keys(responses).some((status) => /^(?:[123]|default)/.test(status)))
    responses.default = endpoint.hasView ? { description: 'A page' } : { description: 'The response' }
  const refusal = (description: string): object => ({
    description,
    content: { 'application/json': { schema: components.add('RequestError', ERROR) } },
  })
  if (described.params || described.query || described.body)
    responses[400] ??= refusal('The input is not valid')
  if (described.body) responses[415] ??= refusal('The body is neither JSON nor a form')
  return responses
}

/** OpenAPI's Operation Object. Members that are `undefined` drop out of the JSON. */
export function operationAt(
  endpoint: Endpoint,
  given: Described | undefined,
  components: Components,
): object {
  const described: Described = { responses: {}, ...given }
  if (endpoint.method === 'get' || endpoint.method === 'head') delete described.body
  const { summary, description, tags, deprecated, body, isBodyOptional } = described
  const parameters = parametersOf(endpoint, described, components)
  const schema = body && components.adopt(body, `${endpoint.operationId}Body`)
  return {
    operationId: endpoint.operationId,
    summary,
    description,
    tags,
    deprecated,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: schema && {
      required: !isBodyOptional,
      content: Object.fromEntries(bodyTypes(schema, components).map((type) => [type, { schema }])),
    },
    responses: responsesOf(endpoint, described, components),
  }
}
