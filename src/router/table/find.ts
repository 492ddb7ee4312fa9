import { canonicalUri, decode, pathOf } from '../uri.ts'
import { MAX_SEGMENTS } from './form.ts'
import { ENDS, HOLE, LABEL, LOWEST, NONE, OPEN, OTHER, SIBLING, type Table } from './table.ts'

/** A route that matches, and what it captured. */
export interface Hit {
  route: number
  params: unknown
  /** Searching again from `rank + 1` finds the next match. */
  rank: number
}

const SLASH = 47
const QUESTION = 63
const HASH = 35

// Scratch space. A search is synchronous and is read out before any other code runs, so one copy serves all.
const at = new Int32Array(2 * MAX_SEGMENTS)
const pending = new Int32Array(2 * MAX_SEGMENTS + 4)

function isSafeInteger(uri: string, start: number, end: number): boolean {
  let value = 0
  for (let i = start; i < end; i++) {
    const digit = uri.charCodeAt(i) - 48
    if (digit < 0 || digit > 9) return false
    value = value * 10 + digit
  }
  return value <= Number.MAX_SAFE_INTEGER
}

/** The lowest rank, from `from` up, whose form fits the path. Each node is visited at most once. */
function walk(nodes: ArrayLike<number>, root: number, uri: string, from: number): number {
  const length = uri.length
  let best = NONE
  let depth = 0
  let node = root
  let i = 0
  for (;;) {
    visit: if (nodes[node + LOWEST] < best) {
      const hole = nodes[node + HOLE]
      let size = nodes[node + LABEL]
      if (size === OPEN) {
        if (hole !== 0) at[hole] = i
        i = at[0] = pathOf(uri).length
        size = 0
      } else if (hole !== 0) {
        const start = i
        for (; i < length; i++) {
          const code = uri.charCodeAt(i)
          if (code <= QUESTION && (code === SLASH || code === QUESTION || code === HASH)) break
        }
        if (i === start || (hole < 0 && !isSafeInteger(uri, start, i))) break visit
        const slot = hole < 0 ? -hole : hole
        at[slot] = start
        at[slot + 1] = i
      }

      if (i + size > length) break visit
      let field = node + LABEL + 1
      for (const end = i + size; i < end; i++) if (uri.charCodeAt(i) !== nodes[field++]) break visit

      if (nodes[node + OTHER] !== 0) {
        pending[depth++] = nodes[node + OTHER]
        pending[depth++] = i
      }
      const code = i < length ? uri.charCodeAt(i) : QUESTION
      if (code === QUESTION || code === HASH) {
        let list = nodes[node + ENDS]
        if (list === 0) break visit
        while (nodes[list] < from) list++
        if (nodes[list] < best) best = nodes[list]
        break visit
      }
      const last = field + 2 * nodes[field]
      for (field++; field < last && nodes[field] !== code;) field += 2
      if (field < last) {
        node = nodes[field + 1]
        i++
        continue
      }
    }
    if (depth === 0) return best
    node = pending[depth - 2]
    i = pending[depth - 1]
    if (nodes[node + SIBLING] === 0) depth -= 2
    else pending[depth - 2] = nodes[node + SIBLING]
  }
}

/** The first route, of rank `from` or later, that matches a method and a raw URI. */
export function find(table: Table, method: string, uri: string, from = 0): Hit | undefined {
  const { methods } = table
  let index = 0
  while (index < methods.length && methods[index] !== method) index++
  const root = table.roots[index]
  if (root === 0) return undefined

  const text = canonicalUri(uri)
  for (let rank = from; (rank = walk(table.nodes, root, text, rank)) !== NONE; rank++) {
    const { route, read, check } = table.entries[rank]
    const captured = read(text, at)
    if (text.includes('%')) {
      for (const [name, value] of Object.entries(captured))
        if (typeof value === 'string') captured[name] = decode(value)
    }
    const params = check ? check(uri, captured) : captured
    if (params !== undefined) return { route, params, rank }
  }
  return undefined
}
