import { type Form, holesOf } from './form.ts'
import { ENDS, NONE, OPEN, OTHER, SIBLING, type Trie } from './table.ts'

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
  hole: number
  ends: number[]
  children: Map<number, Branch>
  /** What is tried beside the children: holes, and the open end. */
  others: Map<'int' | 'text' | 'rest', Branch>
}

function descend<Key>(branches: Map<Key, Branch>, key: Key, rank: number, hole = 0): Branch {
  let branch = branches.get(key)
  if (!branch)
    branches.set(key, (branch = { lowest: rank, hole, ends: [], children: new Map(), others: new Map() }))
  return branch
}

function insert(root: Branch, { form, open }: Claim, rank: number): void {
  const holes = holesOf(form)
  let branch = root
  for (const piece of form) {
    if (typeof piece === 'string') {
      for (let i = 0; i < piece.length; i++) branch = descend(branch.children, piece.charCodeAt(i), rank)
    } else {
      const { kind, start } = holes.shift()!
      branch = descend(branch.others, kind, rank, kind === 'int' ? -start : start)
    }
  }
  if (open) branch = descend(branch.others, 'rest', rank)
  branch.ends.push(rank)
}

/** Writes a branch and all below it, with runs of only children folded into a label. */
function write(nodes: number[], start: Branch, open: boolean): number {
  const label: number[] = []
  let branch = start
  while (branch.children.size === 1 && branch.others.size === 0 && branch.ends.length === 0) {
    const [[code, child]] = branch.children
    label.push(code)
    branch = child
  }
  const node = nodes.length
  nodes.push(start.lowest, start.hole, 0, 0, 0, open ? OPEN : label.length)
  for (const code of label) nodes.push(code)
  let link = nodes.push(branch.children.size) + 1
  for (const code of branch.children.keys()) nodes.push(code, 0)
  if (branch.ends.length > 0) {
    nodes[node + ENDS] = nodes.length
    for (const rank of branch.ends) nodes.push(rank)
    nodes.push(NONE)
  }
  for (const child of branch.children.values()) {
    nodes[link] = write(nodes, child, false)
    link += 2
  }
  link = node + OTHER
  for (const [kind, other] of branch.others) {
    const written = write(nodes, other, kind === 'rest')
    nodes[link] = written
    link = written + SIBLING
  }
  return node
}

/** Works out the trie for claims, which are in match order. */
export function buildTrie(claims: Claim[]): Trie & { nodes: number[] } {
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
      written.set(key, write(nodes, root, false))
    }
    return written.get(key)!
  })
  return { methods, roots, nodes }
}
