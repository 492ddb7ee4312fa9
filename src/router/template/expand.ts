import library from 'uri-template-lite'
import { encodeComponent } from '../../html/percent.ts'
import { encodeReserved } from '../uri.ts'
import type { Expression, Operator, Part, Variable } from './parse.ts'

/** A value that prints as one piece of text. */
export type Scalar = string | number | bigint | boolean | Date

/** What a template's variable can be given. `null` and `undefined` leave it out. */
export type Value =
  | Scalar
  | readonly Scalar[]
  | { readonly [key: string]: Scalar | readonly Scalar[] | null | undefined }
  | null
  | undefined

export type Values = Readonly<Record<string, Value>>

const SEPARATORS: Partial<Record<Operator, string>> = { '': ',', '+': ',', '#': ',', '?': '&' }

/**
 * uri-template-lite lays out one variable. Encoding, prefixes and exploded objects are done here first, as
 * it encodes `%XX` twice under `+` and `#`, cuts astral characters in half and joins `{.keys*}` with commas.
 */
function expandVariable(
  operator: Operator,
  variable: Variable,
  value: NonNullable<Value>,
): string | undefined {
  const encode = (item: unknown): string =>
    (operator === '+' || operator === '#' ? encodeReserved : encodeComponent)(
      item instanceof Date ? item.toISOString() : String(item),
    )
  const separator = SEPARATORS[operator] ?? operator
  let items: string | string[]
  if (value instanceof Date) return expandVariable(operator, variable, value.toISOString())
  if (typeof value !== 'object') {
    items = encode(variable.prefix ? [...String(value)].slice(0, variable.prefix).join('') : value)
  } else if (variable.prefix) {
    throw new TypeError(`{${variable.name}:${variable.prefix}} takes text, not a list or an object`)
  } else if (Array.isArray(value)) {
    items = value.map(encode)
  } else {
    const pairs = Object.entries(value).flatMap(([key, held]) =>
      [held ?? []].flat().map((item) => encode(key) + (variable.explode ? '=' : ',') + encode(item)),
    )
    if (variable.explode) return pairs.length > 0 ? pairs.join(separator) : undefined
    items = pairs
  }
  if (typeof items !== 'string' && items.length === 0) return undefined
  if (typeof items !== 'string' && items.length === 1) items = items[0]
  const lead = separator === ',' ? '' : separator
  const spec = `{${lead}${variable.name}${variable.explode ? '*' : ''}}`
  return library.expand(spec, { [variable.name]: items }, { encoder: String }).slice(lead.length)
}

function expandExpression({ operator, variables }: Expression, values: Values): string {
  const pieces = variables.flatMap((variable) => {
    const value = valueOf(values, variable.name)
    return value === undefined ? [] : (expandVariable(operator, variable, value) ?? [])
  })
  if (pieces.length === 0) return ''
  return (operator === '+' ? '' : operator) + pieces.join(SEPARATORS[operator] ?? operator)
}

/** A variable's value. Names such as `constructor` are not inherited. */
export function valueOf(values: Values, name: string): NonNullable<Value> | undefined {
  return name in Object.prototype && !Object.hasOwn(values, name) ? undefined : (values[name] ?? undefined)
}

/** Expands a parsed template as RFC 6570 says. */
export function expand(parts: Part[], values: Values): string {
  let uri = ''
  for (const part of parts)
    uri += typeof part === 'string' ? encodeReserved(part) : expandExpression(part, values)
  return uri
}
