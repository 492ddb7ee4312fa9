import { decode } from './uri.ts'

/** Values by name. A name that is repeated holds a list. */
export type Fields<Value = string> = Record<string, Value | Value[]>

/** Splits `a=1&b` into decoded names and values that are still escaped. */
export function splitPairs(text: string, separator: string): [name: string, escaped: string][] {
  const pairs: [string, string][] = []
  for (const pair of text.split(separator)) {
    if (pair === '') continue
    const equals = pair.indexOf('=')
    pairs.push(equals < 0 ? [decode(pair), ''] : [decode(pair.slice(0, equals)), pair.slice(equals + 1)])
  }
  return pairs
}

/** The pairs of a query or a form, where `+` is a space. */
export function splitQuery(query: string): [name: string, escaped: string][] {
  return splitPairs(query.replaceAll('+', ' '), '&')
}

/** Gathers pairs in an object with no prototype, so that `__proto__` is a name like any other. */
export function gather<Value>(pairs: Iterable<[string, Value]>): Fields<Value> {
  const fields: Fields<Value> = Object.create(null)
  for (const [name, value] of pairs) {
    const held = fields[name]
    if (held === undefined) fields[name] = value
    else if (Array.isArray(held)) held.push(value)
    else fields[name] = [held, value]
  }
  return fields
}

/** Reads a query string or a URL-encoded form. */
export function parseQuery(query: string): Fields {
  return gather(splitQuery(query).map(([name, value]) => [name, decode(value)]))
}
