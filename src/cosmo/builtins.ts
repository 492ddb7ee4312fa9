// Cosmo's standard helpers. Each is called with its table of arguments, and whether it has a block.
import { isHtml } from '../html/html.ts'
import { Between } from './apply.ts'
import { field, isNil, isTable, itemsOf, kindOf, truthy } from './values.ts'

/** A block helper. Each thing that it yields renders the block once; `Html` is printed in its place. */
export type Helper = (args?: object, hasBlock?: boolean) => Generator

function needBlock(name: string, hasBlock: boolean | undefined): void {
  if (!hasBlock)
    throw new TypeError(`$${name} needs a block; write $${name}{ ... }[[ ... ]] with no space before [[`)
}

function listIn(value: unknown, name: string): unknown[] {
  if (isTable(value) && !(value instanceof Promise)) return itemsOf(value)
  throw new TypeError(`$${name} takes a list, not ${kindOf(value)}`)
}

/** Yielded bare, nil would end the loop and `Html` would be printed in place of the block. */
function asItem(value: unknown): unknown {
  return isNil(value) || isHtml(value) ? { it: value } : value
}

function* separated(list: unknown[], separator: unknown, hasBlock: boolean | undefined): Generator {
  const between = hasBlock ? new Between(separator ?? ', ') : (separator ?? ', ')
  for (let i = 0; i < list.length; i++) {
    if (i > 0) yield between
    yield hasBlock ? asItem(list[i]) : list[i]
  }
}

export function* map(args: object = [], hasBlock?: boolean): Generator {
  for (const item of itemsOf(args)) yield hasBlock ? asItem(item) : item
}

export function* inject(args: object = [], hasBlock?: boolean): Generator {
  needBlock('inject', hasBlock)
  yield args
}

export function concat(args: object = [], hasBlock?: boolean): Generator {
  return separated(listIn(field(args, 1), 'concat'), field(args, 2), hasBlock)
}

/** `$concat` with its list given already. The separator is the first argument, or as in Lua the second. */
export function makeConcat(list: Iterable<unknown>): Helper {
  return (args = [], hasBlock) => separated([...list], field(args, 2) ?? field(args, 1), hasBlock)
}

/** Given to a template as `for`: `$for{ 'x', list }[[ ]]` names each item `x`, and counts from 1 in `i`. */
export function* cfor(args: object = [], hasBlock?: boolean): Generator {
  needBlock('for', hasBlock)
  const name = field(args, 1)
  if (typeof name !== 'string') throw new TypeError("$for takes a name and a list, as in $for{ 'x', list }")
  let i = 0
  for (const item of listIn(field(args, 2), 'for')) yield { i: ++i, [name]: item }
}

/** A helper that renders its block once, with these names, unless the flag is nil or false. */
export function cond(flag: unknown, names: object = {}): Helper {
  return function* (_, hasBlock) {
    if (truthy(flag) && hasBlock) yield names
  }
}
