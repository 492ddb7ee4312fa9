import { TEXT } from '../html/context/context.ts'
import { namesOf } from './apply.ts'
import { concat, inject, map } from './builtins.ts'
import { Cache } from './cache.ts'
import { TemplateError } from './error.ts'
import { Budget, DEFAULT_LIMITS, type Limits } from './evaluate/budget.ts'
import { compileNodes } from './evaluate/evaluate.ts'
import type { Evaluate } from './evaluate/expression.ts'
import { Flow } from './flow.ts'
import { parse } from './parse.ts'
import type { Node } from './tree.ts'
import { kindOf } from './values.ts'

/** How a template is read and filled. */
export interface FillOptions {
  /** `false` gives plain text, with nothing escaped. */
  escape?: boolean
  /** What errors call the template. */
  name?: string
  /** Prints a `$name` that has no value as it was typed. */
  passthrough?: boolean
  /** Renders the first block for an item whose `_template` names none. */
  fallback?: boolean
  /** Goes between all pieces of output: each run of text, and each value. */
  delim?: string
  /** What stands for the parentheses of `$( )`, such as `['{', '}']`. */
  brackets?: readonly [open: string, close: string]
  /** Bounds on its size, its work and its output. */
  limits?: Limits
}

/** A compiled template. Data that is not a list or a record is `$it`. */
export type Template = (data?: unknown, options?: FillOptions) => string

function delimit(nodes: Node[], text: string): Node[] {
  return nodes.flatMap((node): Node[] =>
    node.type === 'application' && node.blocks.length > 0
      ? [{ ...node, blocks: node.blocks.map((block) => delimit(block, text)) }]
      : [{ type: 'text', at: node.at, text }, node],
  )
}

/** A part of a tree compiles to some hundreds of bytes, so dense code weighs far more than its length. */
const PART_WEIGHT = 5

function weightOf(tree: unknown): number {
  if (typeof tree !== 'object' || !tree) return 0
  let weight = PART_WEIGHT
  for (const part of Object.values(tree)) weight += weightOf(part)
  return weight
}

interface Compiled {
  render: Evaluate<string>
  weight: number
}

/** Compiles and fills templates at run time, in one dialect, and keeps the recent ones compiled. */
export class Engine {
  readonly #cache = new Cache<(Compiled & { variant: string })[]>()
  readonly #helpers: ReadonlyMap<unknown, unknown>
  readonly #isPage: boolean

  /** A page has the `$if` of Orbit Pages, and must be whole markup, as its output counts as `Html`. */
  constructor(helpers: object = {}, isPage = false) {
    this.#helpers = new Map(Object.entries({ concat, inject, map, ...helpers }))
    this.#isPage = isPage
  }

  #compile(text: string, options: FillOptions): Compiled {
    const { name: file = 'template', passthrough, fallback, delim, brackets } = options
    const source = { file, text }
    const isPage = this.#isPage
    const parsed = parse(text, file, {
      brackets,
      from: isPage ? /^\ufeff?(?:#!.*\r?\n?)?/.exec(text)![0].length : 0,
    })
    const nodes = delim ? delimit(parsed, delim) : parsed
    const flow = options.escape === false ? undefined : new Flow(source)
    const ends = flow?.nodes(nodes, [TEXT])
    if (isPage) flow?.needText(text.length, ends!, 'this page ends')
    const render = compileNodes(nodes, {
      source,
      flow,
      helpers: this.#helpers,
      isPage,
      passthrough,
      fallback,
      delim,
    })
    return {
      render: delim ? (scope, budget) => render(scope, budget).slice(delim.length) : render,
      weight: weightOf(nodes),
    }
  }

  compile(source: string, options = NO_OPTIONS): Template {
    const { name = 'template', escape, passthrough, fallback, delim, brackets } = options
    if (typeof source !== 'string') throw new TypeError(`A template is a string, not ${kindOf(source)}`)
    const limits = limitsOf(options)
    if (source.length > limits.size) {
      const reason = `this has ${source.length} characters, and the limit is ${limits.size}; split it up, or raise limits.size`
      throw new TemplateError(name, [1, 1], reason)
    }
    const variant =
      options === NO_OPTIONS ? '' : JSON.stringify([name, escape, passthrough, fallback, delim, brackets])
    const variants = this.#cache.get(source, () => [])
    let render = variants.find((each) => each.variant === variant)?.render
    if (!render) {
      const compiled = this.#compile(source, options)
      render = compiled.render
      variants.splice(0, variants.length > 1 ? 1 : 0)
      variants.push({ variant, ...compiled })
      this.#cache.weigh(
        source,
        variants.reduce((sum, { weight }) => sum + weight, 0),
      )
    }
    return (data, overrides) =>
      overrides
        ? this.compile(source, { ...options, ...overrides })(data)
        : render({ names: namesOf(data), parent: undefined }, new Budget(limits))
  }
}

function limitsOf({ limits }: FillOptions): Required<Limits> {
  if (!limits) return DEFAULT_LIMITS
  const { size = DEFAULT_LIMITS.size, steps = DEFAULT_LIMITS.steps, output = DEFAULT_LIMITS.output } = limits
  if (![size, steps, output].every((limit) => limit >= 0))
    throw new RangeError('Each of the limits is a number from 0 to Infinity')
  return { size, steps, output }
}

const NO_OPTIONS: FillOptions = {}
const cosmo = /* @__PURE__ */ new Engine()

/** Compiles a template once, to be filled many times. Throws a `TemplateError` if it is malformed or unsafe. */
export function compile(source: string, options = NO_OPTIONS): Template {
  return cosmo.compile(source, options)
}

/** Fills a template with data. Each value is escaped for its place in the HTML, unless `escape` is `false`. */
export function fill(source: string, data?: unknown, options?: FillOptions): string {
  return compile(source, options)(data)
}
