// Works out, before anything is rendered, how each value of a template must be escaped.
import { advance } from '../html/context/advance.ts'
import { type Context, ContextError, describeContext, keyOf } from '../html/context/context.ts'
import { type Escaper, slotAt, stricter } from '../html/context/slot.ts'
import { errorAt, type TemplateSource } from './error.ts'
import { type Application, isCondition, type Node } from './tree.ts'

/** Every context in which the document may be at some point. Branches and loops give more than one. */
export type Contexts = Context[]

/** Something in a template that prints. */
export interface Site {
  at: number
}

/** Follows an application that the build gives its own meaning, or declines it with `undefined`. */
type FollowSpecial = (node: Application, before: Contexts) => Contexts | undefined

const MAX_CONTEXTS = 64

/** How many times over a template may be read, as its loops and branches are followed. */
const MAX_READINGS = 32

export function union(...sets: Contexts[]): Contexts {
  const all = sets.flat()
  return all.length < 2 ? all : [...new Map(all.map((context) => [keyOf(context), context])).values()]
}

export class Flow {
  readonly #source: TemplateSource
  readonly #special: FollowSpecial | undefined
  readonly #contexts = new Map<Site, Contexts>()
  readonly #escapers = new Map<Site, Escaper[]>()
  /** Without this, each loop would follow the loops inside it anew, in exponential time. */
  readonly #followed = new Map<object, Map<string, Contexts>>()
  #allowance: number

  constructor(source: TemplateSource, special?: FollowSpecial) {
    this.#source = source
    this.#special = special
    this.#allowance = MAX_READINGS * source.text.length + 100_000
  }

  /** The escapers for a value. One in code that never runs is taken to be in text. */
  escapersAt(site: Site): Escaper[] {
    return this.#escapers.get(site) ?? ['inText']
  }

  /** The escapers for what a helper puts between the blocks of a loop. */
  escapersBetween(loop: Site): Escaper[] {
    try {
      const [first, ...others] = this.contextsAt(loop).map((context) => slotAt(context).escapers)
      const common = others.reduce<Escaper[] | undefined>((a, b) => a && stricter(a, b), first)
      if (common && !/^as(?!Url|Style)/.test(common[0] ?? '') && !common.includes('asUnquoted')) return common
    } catch (error) {
      if (!(error instanceof ContextError)) throw error
    }
    return ['asSeparator']
  }

  contextsAt(site: Site): Contexts {
    return this.#contexts.get(site) ?? []
  }

  /** Notes that a site is reached in these contexts. */
  reach(site: Site, contexts: Contexts): void {
    this.#contexts.set(site, union(this.contextsAt(site), contexts))
  }

  #each(at: number, before: Contexts, cost: number, step: (context: Context) => Context): Contexts {
    this.#allowance -= before.length * cost
    if (this.#allowance < 0 || before.length > MAX_CONTEXTS) {
      const reason = 'the blocks before this leave the markup in too many states; close in each what it opens'
      throw errorAt(this.#source, at, reason)
    }
    try {
      return union(before.map(step))
    } catch (error) {
      throw error instanceof ContextError ? errorAt(this.#source, at, error.message) : error
    }
  }

  text({ at, text }: Site & { text: string }, before: Contexts): Contexts {
    return this.#each(at, before, text.length + 8, (context) => advance(context, text))
  }

  value(site: Site, before: Contexts): Contexts {
    this.reach(site, before)
    return this.#each(site.at, before, 8, (context) => {
      const { escapers, after } = slotAt(context)
      const common = stricter(this.#escapers.get(site) ?? escapers, escapers)
      if (!common) {
        const [one, other] = [this.contextsAt(site)[0], context].map(describeContext)
        throw new ContextError(
          `this value may be ${one === other ? `${one}, inside or outside a string` : `${one} or ${other}`}, by which blocks are rendered; close in each block the tags and quotes that it opens`,
        )
      }
      this.#escapers.set(site, common)
      return after
    })
  }

  /** Follows a part of the template, such as a block, once for each context in which it can start. */
  once(part: object, before: Contexts, follow: (before: Contexts) => Contexts): Contexts {
    const known = this.#followed.get(part) ?? new Map<string, Contexts>()
    this.#followed.set(part, known)
    return union(
      ...before.map((context) => {
        const key = keyOf(context)
        if (!known.has(key)) known.set(key, follow([context]))
        return known.get(key)!
      }),
    )
  }

  /** The contexts after any number of passes, none included. */
  repeat(loop: Site, before: Contexts, pass: (before: Contexts) => Contexts): Contexts {
    let all = before
    for (let known = 0; known < all.length;) {
      const fresh = all.slice(known)
      known = all.length
      all = this.#each(loop.at, union(all, pass(fresh)), 8, (context) => context)
    }
    this.reach(loop, all)
    return all
  }

  #block(block: Node[] | undefined, before: Contexts): Contexts {
    return block ? this.once(block, before, (start) => this.nodes(block, start)) : before
  }

  /** An application as Cosmo means it. */
  application(node: Application, before: Contexts): Contexts {
    const { blocks } = node
    if (blocks.length === 0) return this.value(node, before)
    if (isCondition(node)) return union(this.#block(blocks[0], before), this.#block(blocks[1], before))
    return this.repeat(node, before, (start) => union(blocks.flatMap((block) => this.#block(block, start))))
  }

  nodes(nodes: Node[], before: Contexts): Contexts {
    let contexts = before
    for (const node of nodes) {
      if (node.type === 'text') contexts = this.text(node, contexts)
      else if (node.type === 'application')
        contexts = this.#special?.(node, contexts) ?? this.application(node, contexts)
    }
    return contexts
  }

  /** Fails unless markup is whole, so that it can be put in any element. */
  needText(at: number, contexts: Contexts, what: string): void {
    const open = contexts.find(({ state }) => state !== 'text')
    if (open) {
      const reason = `${what} ${describeContext(open)}; close what is open, or write &lt; for a < that starts no tag`
      throw errorAt(this.#source, at, reason)
    }
  }
}
