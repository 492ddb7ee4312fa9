import { type Form, type Hole, holesOf } from './form.ts'
import type { Trie } from './table.ts'
import { layOut, NO_MATCH, PATH_START, type Position, walkable } from './walk.ts'

const MAX_MASK = 31

/** An entry, as the trie sees it. */
export interface Claim {
  /** `undefined` claims every method. */
  methods: readonly string[] | undefined
  form: Form
  /** Whether the form is only a prefix, which any text may follow. */
  open: boolean
}

interface Branch {
  lowest: number
  hole?: { kind: Hole['kind']; slot: number }
  ends: number[]
  children: Map<number, Branch>
  /** What is tried beside the children: holes, and the open end. */
  others: Map<Hole['kind'], Branch>
}

function descend<Key>(branches: Map<Key, Branch>, key: Key, rank: number): Branch {
  let branch = branches.get(key)
  if (!branch)
    branches.set(key, (branch = { lowest: rank, ends: [], children: new Map(), others: new Map() }))
  return branch
}

function insert(root: Branch, { form, open }: Claim, rank: number): void {
  const holes = holesOf(form)
  let branch = root
  for (const piece of form) {
    if (typeof piece === 'string') {
      const text = walkable(piece)
      for (let i = 0; i < text.length; i++) branch = descend(branch.children, text.charCodeAt(i), rank)
    } else {
      const { kind, start } = holes.shift()!
      branch = descend(branch.others, kind, rank)
      branch.hole = { kind, slot: start }
    }
  }
  if (open) {
    branch = descend(branch.others, 'rest', rank)
    // A prefix notes no offsets, but it may share its node with a catch-all that does.
    branch.hole ??= { kind: 'rest', slot: 0 }
  }
  branch.ends.push(rank)
}

/** The smallest mask that tells the characters apart, or failing that the largest worth its space. */
function maskFor(codes: number[]): number {
  let mask = 0
  while (mask < MAX_MASK && new Set(codes.map((code) => code & mask)).size < codes.length) mask = 2 * mask + 1
  return mask
}

function writeRanks(nodes: number[], ranks: number[]): number {
  if (ranks.length === 0) return 0
  const list = nodes.length
  for (const rank of [...ranks, NO_MATCH]) nodes.push(rank)
  return list
}

/** Writes a branch and all below it, with a run of only children folded into its label. */
function write(nodes: number[], start: Branch, label: number[], position: Position, next: number): number {
  let branch = start
  let short: number[] = []
  while (branch.children.size === 1 && branch.others.size === 0 && short.length === 0) {
    const [[code, child]] = branch.children
    label.push(code)
    short = branch.ends
    branch = child
  }

  const { hole, lowest } = start
  const { anchor, distance } = hole ? { anchor: hole.slot + 1, distance: 0 } : position
  const after = { anchor, distance: distance + label.length }

  // Alternatives are written from the last to be tried to the first, so that each can link to the next.
  const [rest, text, int] = (['rest', 'text', 'int'] as const).map((kind) => branch.others.get(kind))
  const open = rest ? write(nodes, rest, [], after, next) : 0
  const holes = [text, int].reduce(
    (later, other) => (other ? write(nodes, other, [], after, later || next) : later),
    open,
  )
  const mask = maskFor([...branch.children.keys()])
  const links = Array.from({ length: mask + 1 }, () => holes)
  for (const [code, child] of branch.children) {
    links[code & mask] = write(nodes, child, [code], after, links[code & mask] || next)
  }

  const [ends, endsShort] = [branch.ends, short].map((ranks) => writeRanks(nodes, ranks))
  const node = nodes.length
  for (const field of layOut({ ...position, next, hole, lowest, ends, endsShort, open, label, links }))
    nodes.push(field)
  return node
}

/** Works out the trie for claims, which are in match order. */
export function buildTrie(claims: Claim[]): Trie {
  const named = new Set(claims.flatMap((claim) => claim.methods ?? []))
  // The search takes methods in turn, so the commonest leads.
  const methods = [...named].sort((a, b) => Number(b === 'GET') - Number(a === 'GET'))
  const nodes = [0]
  const written = new Map<string, number>()
  const roots = [...methods, ''].map((method) => {
    const ranks = claims.flatMap((claim, rank) => ((claim.methods?.includes(method) ?? true) ? rank : []))
    if (ranks.length === 0) return 0
    const key = ranks.join()
    if (!written.has(key)) {
      const root = descend(new Map(), 0, ranks[0])
      for (const rank of ranks) insert(root, claims[rank], rank)
      written.set(key, write(nodes, root, [], PATH_START, 0))
    }
    return written.get(key)!
  })
  return { methods, roots, nodes: Int32Array.from(nodes) }
}
