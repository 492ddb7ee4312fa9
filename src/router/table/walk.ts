// The trie's layout, and the loop that searches it.
//
// All nodes lie in one array of integers. A link is an index into it, and 0 is none. A node is the fields
// below, its label's characters, and its links. The offsets are not exported, as an engine folds only a
// module's private constants.
import { type Hole, MAX_SEGMENTS } from './form.ts'

/** The node to try when all below this one has been tried. With these links, backtracking needs no stack. */
const NEXT = 0
/** Where the node starts in the path: this far after the end of the last hole, which is noted in this slot. */
const DISTANCE = 1
const ANCHOR = 2
/** The lowest rank at or below the node. One that cannot beat the best match is not backtracked to. */
const LOWEST = 3
/** The ranks of the entries whose path ends after the label, rising, and then `NO_MATCH`. */
const ENDS = 4
// Field 5 is the same for paths that lack the label's last character, so one node has `/users` and `/users/`.
/** The node after the label that takes all the rest of the path, even when nothing is left. */
const OPEN = 6
/** 0, or a hole to pass before the label: four times the slot for its offsets, plus its kind. */
const HOLE = 7
/** Picks the bits of the character after the label that choose a link. */
const MASK = 8
const LENGTH = 9
const LABEL = 10

const INT = 2
const REST = 3
const KINDS = { text: 1, int: INT, rest: REST }

const SLASH = 47
const NONE = 0xfffffff
const UNCLEAN = -1

/** What `walk` gives when nothing matches. It is above every rank. */
export const NO_MATCH = NONE
/** What `walk` gives on meeting `?`, `#` or `%`. Most URIs have none, so they are not looked for first. */
export const NEEDS_CLEANING = UNCLEAN

/** A place in the path, for `DISTANCE` and `ANCHOR`. */
export interface Position {
  anchor: number
  distance: number
}

/** No segment uses slot 1, so it stays 0. */
export const PATH_START: Position = { anchor: 1, distance: 0 }

interface NodeFields extends Position {
  next: number
  lowest: number
  ends: number
  endsShort: number
  open: number
  hole: (Pick<Hole, 'kind'> & { slot: number }) | undefined
  label: number[]
  links: number[]
}

export function layOut({
  next,
  distance,
  anchor,
  lowest,
  ends,
  endsShort,
  open,
  hole,
  label,
  links,
}: NodeFields): number[] {
  const holeField = hole ? 4 * hole.slot + KINDS[hole.kind] : 0
  return [
    next,
    distance,
    anchor,
    lowest,
    ends,
    endsShort,
    open,
    holeField,
    links.length - 1,
    label.length,
    ...label,
    ...links,
  ]
}

/** A canonical path with each `%` swapped for half a surrogate pair, which no escape decodes to. */
export function walkable(path: string): string {
  return path.replaceAll('%', '\udfff')
}

// A walk is synchronous and is read out before other code runs, so one copy of this serves all.
const at = new Int32Array(2 * MAX_SEGMENTS)

/** Where the holes of the last walk start and end. */
export const offsets: Int32Array = at

const isSpecial = (code: number): boolean => code === 63 || code === 37 || code === 35

const isSafeInteger = (path: string, start: number, end: number): boolean => {
  let value = 0
  for (let i = start; i < end; i++) {
    const digit = path.charCodeAt(i) - 48
    if (digit < 0 || digit > 9) return false
    value = value * 10 + digit
  }
  return value < 2 ** 53
}

/** The lowest rank, from `from` up, whose form fits the path. No node is visited twice. */
export function walk(nodes: Int32Array, root: number, path: string, from: number): number {
  const length = path.length
  let best = NONE
  for (let node = root, i = 0; ;) {
    descent: for (;;) {
      const hole = nodes[node + HOLE]
      if (hole !== 0) {
        const start = (at[hole >> 2] = i)
        const isRest = (hole & 3) === REST
        for (; i < length; i++) {
          const code = path.charCodeAt(i)
          if (code === SLASH && !isRest) break
          if (isSpecial(code)) return UNCLEAN
        }
        if (!isRest && (i === start || ((hole & 3) === INT && !isSafeInteger(path, start, i)))) break
        at[isRest ? 0 : (hole >> 2) + 1] = i
      }

      let field = node + LABEL
      const end = i + nodes[node + LENGTH]
      // The lesser of two lengths, found with no branch to mispredict.
      const stop = length + ((end - length) & ((end - length) >> 31))
      for (; i < stop; i++) if (path.charCodeAt(i) !== nodes[field++]) break descent

      let child: number
      if (i < length) {
        child = nodes[field + (path.charCodeAt(i) & nodes[node + MASK])]
      } else {
        if (end > length + 1) break
        let list = nodes[node + ENDS + end - length]
        if (list !== 0) {
          while (nodes[list] < from) list++
          if (nodes[list] < best) best = nodes[list]
        }
        child = nodes[node + OPEN]
        if (child !== 0 && end > length) break
      }
      if (child === 0) break
      node = child
    }

    // No label has a special character, so outside a hole one always ends the descent.
    if (i < length && isSpecial(path.charCodeAt(i))) return UNCLEAN
    do node = nodes[node + NEXT]
    while (node !== 0 && nodes[node + LOWEST] >= best)
    if (node === 0) return best
    i = at[nodes[node + ANCHOR]] + nodes[node + DISTANCE]
  }
}
