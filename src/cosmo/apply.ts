// What an application does with its value, on both back ends.
import { isHtml } from '../html/html.ts'
import { call, field, isGenerator, isNil, isTable, itemsOf, kindOf } from './values.ts'

/** Output that a helper puts between blocks. It stands in a loop as an item that chooses no block. */
export class Between {
  readonly _template = 0
  readonly value: unknown

  constructor(value: unknown) {
    this.value = value
  }
}

function* helperItems(yielded: Generator): Generator {
  for (const item of yielded) {
    if (isNil(item)) return
    yield isHtml(item) ? new Between(item) : item
  }
}

/** An application with no block calls its value, if that is a function. */
export function shown(value: unknown): unknown {
  return typeof value === 'function' ? value() : value
}

/** An application with blocks calls its value, if that is a function or is given arguments. */
export function looped(value: unknown, args: object | undefined, what: string): unknown {
  return typeof value === 'function' || args ? call(value, [args, true], what) : value
}

function otherItems(value: unknown, what: string): Iterable<unknown> {
  if (isGenerator(value)) return helperItems(value)
  if (isTable(value) && !(value instanceof Promise)) return itemsOf(value)
  const remedy = value instanceof Promise ? 'await it first' : 'to test it, write $if{ ... }[[ ]]'
  throw new TypeError(`${what} is ${kindOf(value)}, so it cannot be looped over; ${remedy}`)
}

/** What a loop goes through: a list, or what a helper yields. */
export function items(value: unknown, what: string): Iterable<unknown> {
  return Array.isArray(value) ? value : otherItems(value, what)
}

/** The items that a helper has yielded so far. */
class Yielded extends Array<unknown> {
  rest!: Iterator<unknown>
}

/** As `items`, for a loop that counts, which in a generator is far quicker than `for...of`. */
export function list(value: unknown, what: string): unknown[] {
  const all = items(value, what)
  return Array.isArray(all) ? all : Object.assign(new Yielded(), { rest: all })
}

/** Adds a helper's next item to its `list`, if there is one. A helper thus runs in step with its block. */
export function pull(all: unknown[]): boolean {
  const step = all instanceof Yielded && all.rest.next()
  return !!step && !step.done && all.push(step.value) > 0
}

/** The names that an item adds to the scope. */
export function namesOf(item: unknown): object {
  return typeof item === 'object' && isTable(item) ? item : { it: item }
}

/** The value that the `$if` of Orbit Pages tests: a function is first called with the other arguments. */
export function tested(first: unknown, ...rest: unknown[]): unknown {
  return typeof first === 'function' ? first(...rest) : first
}

/** The names that `$fill` gives its block: its arguments, or a record that is given alone. */
export function filled(args: object): object {
  const first = field(args, 1)
  return isTable(first) && Object.keys(args).length === 1 ? first : args
}

/** What a name calls: the data's function, or else the helper. A column called `link` leaves `$link{ }` working. */
export function callee(value: unknown, helper: unknown): unknown {
  return typeof value === 'function' ? value : helper
}
