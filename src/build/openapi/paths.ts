import { parsePattern } from '../../router/pattern/compile.ts'
import { compileTemplate, sectionsOf } from '../../router/template/compile.ts'
import { namesOf } from '../../router/template/forms.ts'
import { parseTemplate, type Variable } from '../../router/template/parse.ts'
import { canonicalLiteral, decode } from '../../router/uri.ts'
import type { JsonSchema } from '../../web/validate/standard.ts'
import type { Address } from '../routes/address.ts'

/** Something that an address captures, or demands of the query. */
export interface Capture {
  name: string
  /** Its name among the params, where that differs. */
  param?: string
  schema: JsonSchema
  required: boolean
  description?: string
}

export type Path = (string | Capture)[]

interface Paths {
  /** OpenAPI has no optional path parameters, so there is one path for each form of the address. */
  paths: Path[]
  query: Capture[]
}

const MAX_PATHS = 32

/** A path with its names blanked. OpenAPI counts two that agree in this as the same. */
export function outlineOf(path: Path): string {
  return path.map((piece) => (typeof piece === 'string' ? piece : '{}')).join('')
}

function expand(choices: Path[][], query: Capture[]): Paths | string {
  let paths: Path[] = [[]]
  for (const alternatives of choices) {
    const all = paths.flatMap((path) => alternatives.map((more) => [...path, ...more]))
    // Of the forms that look alike, the router takes the first.
    paths = [...Map.groupBy(all, outlineOf).values()].map(([first]) => first)
    if (paths.length > MAX_PATHS) return `more than ${MAX_PATHS} forms of one address`
  }
  return { paths: paths.map((path) => (path.length > 0 ? path : ['/'])).reverse(), query }
}

function schemaOf({ name, explode, prefix }: Variable, ints: readonly string[]): JsonSchema {
  const one = ints.includes(name) ? { type: 'integer', minimum: 0 } : { type: 'string', maxLength: prefix }
  return explode ? { type: 'array', items: one } : one
}

function templatePaths({ text, ints }: Address): Paths | string {
  const parts = parseTemplate(text)
  const { query } = compileTemplate(parts, { strictQuery: false })
  if (Array.isArray(query)) return 'a query that is not made of name=value pairs'
  const { path } = sectionsOf(parts)
  if (new Set(namesOf(path)).size < namesOf(path).length) return 'a variable that comes twice'

  const choices: Path[][] = []
  for (const part of path) {
    if (typeof part === 'string') {
      choices.push([[part]])
      continue
    }
    const { operator, variables } = part
    if (operator === ';' || operator === '&') return `optional ${operator}name=value pairs in a path`
    for (const [index, variable] of variables.entries()) {
      if (variable.explode) return 'a list in a path'
      const capture: Capture = { name: variable.name, schema: schemaOf(variable, ints), required: true }
      if (operator === '+') capture.description = 'It may hold slashes.'
      const separator = operator === '/' || operator === '.' ? operator : index > 0 ? ',' : ''
      choices.push(separator ? [[separator, capture], []] : [[capture]])
    }
  }
  const spelt = query.required.map(({ name, steps }): Capture => {
    const [step] = steps.length === 1 ? steps : []
    const param = step?.op === 'run' && step.slot && 'name' in step.slot ? step.slot.name : undefined
    const schema = step?.op === 'literal' ? { type: 'string', const: decode(step.text) } : { type: 'string' }
    return { name, param, schema, required: true }
  })
  const free = query.variables.map((variable): Capture => {
    return {
      name: decode(variable.name),
      param: variable.name,
      schema: schemaOf(variable, ints),
      required: false,
    }
  })
  return expand(choices, [...spelt, ...free])
}

function patternPaths(text: string): Paths | string {
  const choices: Path[][] = []
  for (const token of parsePattern(text)) {
    if (typeof token === 'string') choices.push([[canonicalLiteral(token)]])
    else if (token.name === '*') return 'a splat'
    else {
      const present = [token.separator, { name: token.name, schema: { type: 'string' }, required: true }]
      choices.push(token.optional ? [present, []] : [present])
    }
  }
  return expand(choices, [])
}

/** An address in OpenAPI's terms, or else what it has that OpenAPI cannot express. */
export function pathsOf(address: Address): Paths | string {
  if (address.syntax === 'template') return templatePaths(address)
  if (address.syntax === 'pattern') return patternPaths(address.text)
  return address.syntax === 'lua' ? 'a Lua pattern' : 'a glob'
}
