import { canonicalPath, decode, pathOf } from '../uri.ts'
import type { Table } from './table.ts'
import { NEEDS_CLEANING, NO_MATCH, offsets, walk, walkable } from './walk.ts'

/** A route that matches, and what it captured. */
export interface Hit {
  route: number
  params: unknown
  /** Searching again from `rank + 1` finds the next match. */
  rank: number
}

/** The rank of the match that `capture` last gave. It lets a lookup allocate nothing but its params. */
export const last = { rank: 0 }

/** The search for a URI that has a query, a fragment or escapes. */
function captureCleaned({ nodes, entries }: Table, root: number, uri: string, from: number): unknown {
  const raw = pathOf(uri)
  const path = raw.includes('%') ? canonicalPath(raw) : raw
  const isEscaped = path.includes('%')
  const text = isEscaped ? walkable(path) : path
  for (let rank = from; (rank = walk(nodes, root, text, rank)) !== NO_MATCH; rank++) {
    const { read, check } = entries[rank]
    const captured = read(path, offsets)
    for (const [name, value] of isEscaped ? Object.entries(captured) : []) {
      if (typeof value === 'string') captured[name] = decode(value)
    }
    const params = check ? check(uri, captured) : captured
    last.rank = rank
    if (params !== undefined) return params
  }
  return undefined
}

/** What the first matching route, of rank `from` or later, captures from a raw URI. */
export function capture(table: Table, method: string, uri: string, from: number): unknown {
  const { methods } = table
  let index = 0
  while (index < methods.length && methods[index] !== method) index++
  const root = table.roots[index]
  if (root === 0) return undefined

  for (let rank = from; ; from = ++rank) {
    rank = walk(table.nodes, root, uri, rank)
    if (rank === NO_MATCH) return undefined
    if (rank === NEEDS_CLEANING) return captureCleaned(table, root, uri, from)
    const { read, check, checksQueryOnly } = table.entries[rank]
    const captured = read(uri, offsets)
    const params = check === undefined || checksQueryOnly ? captured : check(uri, captured)
    last.rank = rank
    if (params !== undefined) return params
  }
}

/** The first route, of rank `from` or later, that matches a method and a raw URI. */
export function find(table: Table, method: string, uri: string, from = 0): Hit | undefined {
  const params = capture(table, method, uri, from)
  return params === undefined ? undefined : { route: table.entries[last.rank].route, params, rank: last.rank }
}
