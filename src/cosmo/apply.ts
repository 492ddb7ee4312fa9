import { isHtml } from '../html/html.ts'
import type { Scope } from './scope.ts'
import { call, field, isNil, isTable, itemsOf, kindOf } from './values.ts'

/** How a back end turns a value into output. `what` names the value in errors. */
export type Print = (value: unknown, what: string) => string

/** One pass through an application's blocks: the scope, and which block to render in it, from 1. */
export interface Pass extends Scope {
  block: unknown
  /** Output that takes the place of a block. */
  text: string
}

/** What a built-in helper yields to choose a block, or to print a value between blocks. */
export class Cue {
  readonly block: number
  readonly value: unknown

  constructor(block: number, value: unknown) {
    this.block = block
    this.value = value
  }
}

function isGenerator(value: unknown): value is Generator {
  return Object.prototype.toString.call(value) === '[object Generator]'
}

function passFor(parent: Scope, item: unknown): Pass {
  if (!isTable(item)) return { names: { it: item }, parent, block: 1, text: '' }
  return { names: item, parent, block: field(item, '_template') ?? 1, text: '' }
}

function* helperPasses(parent: Scope, yielded: Generator, print: Print, what: string): Generator<Pass> {
  for (const item of yielded) {
    if (isNil(item)) return
    const cue = isHtml(item) ? new Cue(0, item) : item
    if (!(cue instanceof Cue)) yield passFor(parent, item)
    else if (cue.block === 0) yield { names: cue, parent, block: undefined, text: print(cue.value, what) }
    else yield { names: cue.value as object, parent, block: cue.block, text: '' }
  }
}

/** An application with blocks: a loop over a list, or over what a helper yields. */
export function passes(
  scope: Scope,
  value: unknown,
  args: object | undefined,
  print: Print,
  what: string,
): Iterable<Pass> {
  if (typeof value === 'function' || args) {
    const yielded = call(value, [args, true], what)
    if (isGenerator(yielded)) return helperPasses(scope, yielded, print, what)
    if (Array.isArray(yielded)) return yielded.map((item) => passFor(scope, item))
    throw new TypeError(
      `${what} returned ${kindOf(yielded)}; a helper with a block is a generator, or returns a list`,
    )
  }
  if (!isTable(value) || value instanceof Promise) {
    throw new TypeError(
      `${what} is ${kindOf(value)}, so it cannot be looped over; to test it, write $if{ ... }[[ ]]`,
    )
  }
  return itemsOf(value).map((item) => passFor(scope, item))
}

/** An application with no block: the value, or what it returns or yields if it is a function. */
export function show(value: unknown, args: object | undefined, print: Print, what: string): string {
  if (typeof value !== 'function' && !args) return print(value, what)
  const result = call(value, args ? [args, false] : [], what)
  if (!isGenerator(result)) return print(result, what)
  let out = ''
  for (const item of result) out += print(item, what)
  return out
}
