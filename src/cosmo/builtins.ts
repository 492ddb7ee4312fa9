import { isHtml } from '../html/html.ts'
import { Cue } from './apply.ts'
import { field, isNil, isTable, itemsOf, kindOf, truthy } from './values.ts'

export function needBlock(name: string, hasBlock: boolean | undefined): void {
  if (!hasBlock)
    throw new TypeError(`$${name} needs a block; write $${name}{ ... }[[ ... ]] with no space before [[`)
}

/** Yielded bare, nil would end the loop and `Html` would be printed in place of the block. */
function asItem(value: unknown): unknown {
  return isNil(value) || isHtml(value) ? { it: value } : value
}

/** The helpers that every template has. */
export const builtins = {
  *if(args: object = [], hasBlock?: boolean): Generator {
    needBlock('if', hasBlock)
    yield new Cue(truthy(field(args, 1)) ? 1 : 2, args)
  },

  *map(args: object = [], hasBlock?: boolean): Generator {
    for (const item of itemsOf(args)) yield hasBlock ? asItem(item) : item
  },

  *inject(args: object = [], hasBlock?: boolean): Generator {
    needBlock('inject', hasBlock)
    yield args
  },

  *concat(args: object = [], hasBlock?: boolean): Generator {
    const list = field(args, 1)
    if (!isTable(list)) throw new TypeError(`$concat takes a list, not ${kindOf(list)}`)
    const separator = field(args, 2) ?? ', '
    for (const [i, item] of itemsOf(list).entries()) {
      if (i > 0) yield hasBlock ? new Cue(0, separator) : separator
      yield hasBlock ? asItem(item) : item
    }
  },
}
