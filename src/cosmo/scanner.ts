import { errorAt } from './error.ts'

/** The deepest that blocks and expressions may nest. It keeps recursion far from the stack's limit. */
const MAX_DEPTH = 200

const SPACE = /\s*/y
const OPENER = /\[=*\[/y
const MARK = /\[\[|\]=*\]/g

/** A place in a template's source, with the reads that text and expressions share. */
export class Scanner {
  readonly source: string
  readonly #file: string
  at: number
  /** The end of the block being read. Nothing beyond it is seen. */
  end: number
  depth = 0
  #reread = 0
  /** The ends of the blocks that were passed over, so that nested ones are not searched once for each level. */
  readonly #closers = new Map<number, number>()

  constructor(source: string, file: string, at: number) {
    this.source = source
    this.#file = file
    this.at = at
    this.end = source.length
  }

  fail(reason: string, at = this.at): never {
    throw errorAt({ file: this.#file, text: this.source }, at, reason)
  }

  deepen(): void {
    if (++this.depth > MAX_DEPTH) this.fail(`this nests more than ${MAX_DEPTH} deep; split it up`)
  }

  /** Goes back to read something again. Each `$(` may do so, which nested would take quadratic time. */
  rewind(to: number): void {
    this.#reread += this.at - to
    this.at = to
    if (this.#reread > 4 * this.source.length + 10_000)
      this.fail('too many of these hold no expression; write $$ for a dollar sign', to - 1)
  }

  /** What a sticky expression matches here, without moving on. */
  peek(expression: RegExp): string | undefined {
    expression.lastIndex = this.at
    const text = expression.exec(this.source)?.[0]
    return text !== undefined && this.at + text.length <= this.end ? text : undefined
  }

  read(expression: RegExp): string | undefined {
    const text = this.peek(expression)
    this.at += text?.length ?? 0
    return text
  }

  take(text: string): boolean {
    const found = this.at + text.length <= this.end && this.source.startsWith(text, this.at)
    if (found) this.at += text.length
    return found
  }

  skipSpace(): void {
    this.read(SPACE)
  }

  /** Where the `]]` stands for a `[[` that ends at `start`, or -1. */
  #closerOf(start: number): number {
    const open = [start]
    MARK.lastIndex = start
    while (!this.#closers.has(start)) {
      const mark = MARK.exec(this.source)
      if (!mark) return -1
      if (mark[0] === ']]') this.#closers.set(open.pop()!, mark.index)
      else if (mark[0] === '[[') open.push(MARK.lastIndex)
      // The last bracket of another level's closer may be the first of this one.
      else MARK.lastIndex--
    }
    return this.#closers.get(start)!
  }

  /** Passes over `[[...]]` or `[=[...]=]`, if one starts here, and gives the bounds of its inside. */
  brackets(): [start: number, end: number] | undefined {
    const opener = this.read(OPENER)
    if (!opener) return undefined
    const closer = opener.replaceAll('[', ']')
    const start = this.at
    // Only plain [[ nests.
    const end = opener === '[[' ? this.#closerOf(start) : this.source.indexOf(closer, start)
    if (end < 0 || end + closer.length > this.end)
      this.fail(`this ${opener} is never closed; end the block with ${closer}`, start - opener.length)
    this.at = end + closer.length
    return [start, end]
  }
}
