/** Makes a route's params from the URI and the offsets that the search noted in it. */
export type Reader = (uri: string, at: Int32Array) => Record<string, unknown>

/** Finishes what the trie cannot decide: a query, or a whole matcher. `undefined` refuses the URI. */
export type Check = (uri: string, params: Record<string, unknown>) => unknown

/** One form of one route. Its index is its rank: of the entries that match, the lowest wins. */
export interface Entry {
  route: number
  read: Reader
  check: Check | undefined
  /** Whether a URI with no query passes the check unasked. */
  checksQueryOnly?: boolean
}

/** Where each method's radix trie starts. Methods with the same routes share one. */
export interface Trie {
  methods: string[]
  /** One for each method, then one for all other methods. 0 is a trie with no routes. */
  roots: number[]
  /** Every node and list of ranks, end to end, as `walk.ts` lays them out. */
  nodes: Int32Array
}

/** The dispatch table. */
export interface Table extends Trie {
  entries: Entry[]
}

/** Entries as the build emits them: in `pairs`, each route is followed by the index of its kind. */
export function entriesOf(kinds: [Reader, Check?][], pairs: number[]): Entry[] {
  const entries: Entry[] = []
  for (let i = 0; i < pairs.length; i += 2) {
    const kind = kinds[pairs[i + 1]]
    entries.push({ route: pairs[i], read: kind[0], check: kind[1] })
  }
  return entries
}
