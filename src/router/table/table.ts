/** Makes a route's params from the URI and the offsets that the search noted in it. */
export type Reader = (uri: string, at: Int32Array) => Record<string, unknown>

/** Finishes what the trie cannot decide: a query, or a whole matcher. `undefined` refuses the URI. */
export type Check = (uri: string, params: Record<string, unknown>) => unknown

/** One form of one route. Its index is its rank: of the entries that match, the lowest wins. */
export interface Entry {
  route: number
  read: Reader
  check: Check | undefined
}

/** Where each method's radix trie starts. Methods with the same routes share one. */
export interface Trie {
  methods: string[]
  /** One for each method, then one for all other methods. 0 is a trie with no routes. */
  roots: number[]
  /** Every node and list of ranks, end to end. */
  nodes: ArrayLike<number>
}

/** The dispatch table. */
export interface Table extends Trie {
  entries: Entry[]
}

// A node's fields, as offsets from its start. Links to nodes and lists are indexes, and 0 is none.
// A list holds ranks in rising order and ends with NONE.

/** The lowest rank at or below the node. A branch that cannot beat the best match so far is not tried. */
export const LOWEST = 0
/** For a hole, where to note the segment's offsets; negative if it takes only digits. */
export const HOLE = 1
/** The list of entries whose path ends here. */
export const ENDS = 2
/** The node's first alternative to its literal children, or 0. */
export const OTHER = 3
/** For an alternative, the next one. */
export const SIBLING = 4
/** The length of the label, whose characters follow. Then come the children: a count, and that many pairs of first character and link. */
export const LABEL = 5

/** In place of a label's length: the node takes whatever is left of the path. */
export const OPEN = -1

/** Above every rank. */
export const NONE = 0xfffffff
