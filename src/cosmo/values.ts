import { isHtml } from '../html/html.ts'

/** A function that has this property is not seen by templates. A row's `delete` is one. */
const HIDDEN = Symbol.for('rotas.hiddenFromViews')

export function isNil(value: unknown): value is null | undefined {
  return value === undefined || value === null
}

/** Lua's truth: only nil and false are false. */
export function truthy(value: unknown): boolean {
  return value !== false && !isNil(value)
}

/** Whether a value is a list or a record, as opposed to one that prints. */
export function isTable(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Date) && !isHtml(value)
}

/** How an error speaks of a value. */
export function kindOf(value: unknown): string {
  if (isNil(value)) return 'nil'
  if (value instanceof Promise) return 'a promise'
  if (isTable(value)) return Array.isArray(value) ? 'a list' : 'a record'
  return typeof value !== 'object' ? `a ${typeof value}` : value instanceof Date ? 'a date' : 'Html'
}

/**
 * An object's field, or a list's item from 1, with a method bound to it. What objects and arrays inherit
 * from the language is out of reach, and so are `constructor` and `__proto__`.
 */
export function field(object: object, key: unknown): unknown {
  let value: unknown
  if (typeof key === 'number') {
    value = (object as unknown[])[Array.isArray(object) ? key - 1 : key]
  } else if (typeof key === 'string') {
    value = (object as Record<string, unknown>)[key]
    if (value === undefined) return undefined
    if (Array.isArray(object) ? key in Array.prototype : key in Object.prototype) {
      if (!Object.prototype.propertyIsEnumerable.call(object, key)) return undefined
    }
  }
  if (typeof value !== 'function') return value ?? undefined
  return HIDDEN in value ? undefined : value.bind(object)
}

/** `object[key]`. `what` names the object in the error, where it has no fields. */
export function index(object: unknown, key: unknown, what: string): unknown {
  if (typeof object === 'object' && object !== null) return field(object, key)
  if (typeof object === 'string') return undefined
  throw new TypeError(`${what} is ${kindOf(object)}, so it has no field ${String(key)}`)
}

export function call(callee: unknown, args: unknown[], what: string): unknown {
  if (typeof callee !== 'function')
    throw new TypeError(`${what} is ${kindOf(callee)}, so it cannot be called`)
  return callee(...args)
}

/** A table's positional values. */
export function itemsOf(value: object): unknown[] {
  if (Array.isArray(value)) return value
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)]
  const items: unknown[] = []
  for (let item = field(value, 1); item !== undefined; item = field(value, items.length + 1)) items.push(item)
  return items
}

/** Builds `{ ... }`: an array with the named fields as properties or, with no positional ones, an object. */
export function table(items: unknown[], named: [unknown, unknown][] = []): object {
  // An array cannot hold a field called length.
  const asArray = (items.length > 0 || named.length === 0) && !named.some(([key]) => key === 'length')
  const result: Record<string | number, unknown> = asArray ? items : Object.create(null)
  if (!asArray) items.forEach((item, i) => (result[i + 1] = item))
  for (const [key, value] of named) {
    if (typeof key !== 'string' && typeof key !== 'number')
      throw new TypeError(`a key cannot be ${kindOf(key)}`)
    if (asArray && Number(key) > items.length + 1) throw new RangeError(`[${key}] leaves a gap in the list`)
    const property = asArray && typeof key === 'number' ? key - 1 : key
    Object.defineProperty(result, property, { value, enumerable: true, writable: true, configurable: true })
  }
  return result
}
