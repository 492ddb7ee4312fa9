// A query or a form holds only text, under flat names. This reads it as the schema means it.
import type { Shape } from './shape.ts'

type Fields = Record<string, unknown>

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const TRUE = /^(?:true|on|yes|1)$/i
const FALSE = /^(?:false|off|no|0)$/i
/** A name with more parts than this is not taken apart. */
const MAX_PARTS = 16

/** The fields that share the start of a name, as `address.city` and `address.street` do. */
class Group extends Map<string, unknown> {}

/** The parts of `a.b`, `a[b]`, `a[0].b` or `a[]`. */
export function partsOf(name: string): string[] {
  const parts = name
    .replace(/\[\]$/, '')
    .replaceAll(']', '')
    .split(/[.[]/, MAX_PARTS + 1)
  return parts.length > MAX_PARTS ? [name] : parts
}

function group(fields: object, shape: Shape): Group {
  const root = new Group()
  for (const [name, value] of Object.entries(fields)) {
    let parts = shape.names(name) ? [name] : partsOf(name)
    if (parts[0] !== name) {
      const head = shape.at(parts[0])
      if (!head.takes('object') && !head.takes('array')) parts = [name]
    }
    const last = parts.pop()!
    let parent = root
    for (const part of parts) {
      if (!parent.has(part)) parent.set(part, new Group())
      const held = parent.get(part)
      // A name used both for a value and for a group holds both, for the schema to refuse.
      if (held instanceof Group) parent = held
      else parent.set(part, [held, (parent = new Group())].flat())
    }
    parent.set(last, parent.has(last) ? [parent.get(last), value].flat() : value)
  }
  return root
}

/** What a browser sends for a control that was left alone. */
function isBlank(value: unknown): boolean {
  return value === '' || value === undefined || (value instanceof File && !value.name && value.size === 0)
}

function readScalar(text: string, shape: Shape): unknown {
  if (shape.takesText(text)) return text
  const word = text.trim()
  if (shape.takes('number') && NUMBER.test(word)) {
    const number = Number(word)
    // An integer too long to hold would silently become another.
    if (/^[+-]?\d+$/.test(word) ? Number.isSafeInteger(number) : Number.isFinite(number)) return number
  }
  if (shape.takes('boolean') && (TRUE.test(word) || FALSE.test(word))) return TRUE.test(word)
  return text
}

function readList(items: unknown[], shape: Shape): unknown[] {
  const isTuple = shape.choices.some(({ prefixItems }) => prefixItems)
  return items.filter((item) => isTuple || !isBlank(item)).map((item, index) => read(item, shape.at(index)))
}

/** A blank counts as not sent, unless the schema has a use for it, or a message of its own. */
function readBlank(value: unknown, name: string, parent: Shape): unknown {
  const field = parent.at(name)
  if (value === undefined) return undefined
  if (field.takes('null')) return null
  if (field.takes('array') && parent.requires(name)) return []
  if (value !== '') return undefined
  if (!parent.names(name)) return field.takes('number') || field.takes('boolean') ? undefined : ''
  return field.refusesBlank() || (parent.requires(name) && field.takes('string')) ? '' : undefined
}

function readObject(fields: Group, union: Shape): Fields {
  const shape = union.narrowed(fields)
  // With no prototype, `__proto__` is a name like any other, and `constructor` is absent until it is sent.
  const made: Fields = Object.create(null)
  for (const [name, value] of fields) {
    const typed = isBlank(value) ? readBlank(value, name, shape) : read(value, shape.at(name))
    if (typed !== undefined) made[name] = typed
  }
  return made
}

function read(value: unknown, shape: Shape): unknown {
  if (value instanceof Group) {
    if (!shape.takes('array') || ![...value.keys()].every((key) => /^\d+$/.test(key)))
      return readObject(value, shape)
    // An index gives only the order, so a huge one makes no huge list.
    const items = [...value].sort(([a], [b]) => Number(a) - Number(b)).map(([, item]) => item)
    return readList(items, shape)
  }
  if (Array.isArray(value)) {
    // A hidden field before a checkbox of the same name is the usual way to send "unticked".
    return shape.takes('boolean') && !shape.takes('array')
      ? read(value.at(-1), shape)
      : readList(value, shape)
  }
  const scalar = typeof value === 'string' ? readScalar(value, shape) : value
  return shape.takes('array') && !shape.takes(typeof scalar) ? readList([value], shape) : scalar
}

/** Gives fields the numbers, booleans, lists and nesting that a shape asks for. The rest stays text. */
export function readText(fields: object, shape: Shape): unknown {
  return readObject(group(fields, shape), shape)
}
