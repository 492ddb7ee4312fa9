import { HIDDEN } from '../html/hidden.ts'
import { isHtml } from '../html/html.ts'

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

export function isGenerator(value: unknown): value is Generator {
  return (
    typeof value === 'object' &&
    (value as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag] === 'Generator'
  )
}

/** How an error speaks of a value. */
export function kindOf(value: unknown): string {
  if (isNil(value)) return 'nil'
  if (value instanceof Promise) return 'a promise'
  if (isTable(value)) return Array.isArray(value) ? 'a list' : 'a record'
  return typeof value !== 'object' ? `a ${typeof value}` : value instanceof Date ? 'a date' : 'Html'
}

/** Whether a key can be read straight from any object, as the language gives no object or array one so named. */
export function isOrdinary(key: unknown): key is string {
  return typeof key === 'string' && !(key in Array.prototype)
}

/**
 * An object's property, or a list's item from 1. What objects and arrays inherit from the language is out of
 * reach, and so are `constructor` and `__proto__`.
 */
export function property(object: object, key: unknown): unknown {
  if (typeof key === 'number') return (object as unknown[])[Array.isArray(object) ? key - 1 : key]
  if (typeof key !== 'string') return undefined
  const value = (object as Record<string, unknown>)[key]
  if (value === undefined || !(key in (Array.isArray(object) ? Array.prototype : Object.prototype)))
    return value
  return Object.prototype.propertyIsEnumerable.call(object, key) ? value : undefined
}

function method(object: object, value: Function): unknown {
  return HIDDEN in value ? undefined : value.bind(object)
}

/** An object's property as a template sees it: `null` is nil, and a method is bound or hidden. */
export function seen(object: object, value: unknown): unknown {
  return typeof value === 'function' ? method(object, value) : (value ?? undefined)
}

export function field(object: object, key: unknown): unknown {
  return seen(object, property(object, key))
}

const NO_FIELDS: object = /* @__PURE__ */ Object.create(null)

function withoutFields(value: unknown, key: unknown, what: string): object {
  if (typeof value === 'string') return NO_FIELDS
  const name = typeof key === 'string' || typeof key === 'number' ? `no field ${key}` : 'no fields'
  throw new TypeError(`${what} is ${kindOf(value)}, so it has ${name}`)
}

/** The object from which to read a key. `what` names the value in the error, where it has no fields. */
export function fields(value: unknown, key: unknown, what: string): object {
  return typeof value === 'object' && value !== null ? value : withoutFields(value, key, what)
}

/** `object[key]`. */
export function index(object: unknown, key: unknown, what: string): unknown {
  return field(fields(object, key, what), key)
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
    if (key !== '__proto__') result[asArray && typeof key === 'number' ? key - 1 : key] = value
    else Object.defineProperty(result, key, { value, enumerable: true, writable: true, configurable: true })
  }
  return result
}
