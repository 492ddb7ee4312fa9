import { type Node, parseSync } from 'oxc-parser'
import { fail, type Place, type Source } from '../../problem.ts'

/** Code from a view, with its offset there. */
export interface Piece {
  code: string
  at: number
}

interface Import extends Place {
  /** What stands between `import` and `from`. */
  clause: string
  request: string
  names: string[]
}

/** Marks where the original code goes, in a template for `wrap`. */
export const INSIDE = '\0'

const HEAD = 'async function view() {\n'
const IMPORT = /(?:\s|\/\/.*\n)*import\b\s*([\w$\s{},*]+?)\s*\bfrom\s*(['"])([^'"\n]*)\2;?/y

/** TypeScript embedded in a view: parsed as the body of a function, and then edited in place. */
export class Code {
  readonly source: Source
  readonly imports: Import[] = []
  readonly body: Node
  #text = HEAD
  readonly #pieces: { start: number; end: number; at: number }[] = []
  #edits: { start: number; end: number; text: string; order: number }[] = []

  /** Strings among the pieces are the build's own code. */
  constructor(source: Source, pieces: (Piece | string)[]) {
    this.source = source
    for (const piece of pieces) {
      const start = this.#text.length
      if (typeof piece !== 'string')
        this.#pieces.push({ start, end: start + piece.code.length, at: piece.at })
      // The line end closes any comment.
      this.#text += typeof piece === 'string' ? piece : `${this.#withoutImports(piece)}\n`
    }
    const { errors, program } = this.#parse(`${this.#text}\n}`)
    const [view, beyond] = program.body
    if (errors.length > 0 || beyond) {
      const reason = errors[0]?.message ?? 'this } closes nothing'
      const place = this.placeOf(errors.length > 0 ? (errors[0].labels[0]?.start ?? Infinity) : view.end - 1)
      fail(place, `${reason}; mend this TypeScript, and close every block that it opens`)
    }
    this.body = (view as Node & { body: Node }).body
  }

  #parse(text: string): ReturnType<typeof parseSync> {
    return parseSync('view.ts', text, {
      sourceType: 'module',
      showSemanticErrors: true,
      preserveParens: true,
    })
  }

  /** Imports may start any piece. They are taken out, leaving spaces so that offsets hold. */
  #withoutImports({ code, at }: Piece): string {
    let end = (IMPORT.lastIndex = 0)
    for (let found = IMPORT.exec(code); found; found = IMPORT.exec(code)) {
      const [statement, clause, , request] = found
      const place = { source: this.source, at: at + end + statement.lastIndexOf(request) }
      const { errors, module } = this.#parse(statement)
      if (errors.length > 0) fail(place, `${errors[0].message}; mend this import`)
      const entries = module.staticImports[0].entries.filter(({ isType }) => !isType)
      if (entries.length > 0)
        this.imports.push({
          ...place,
          clause,
          request,
          names: entries.map(({ localName }) => localName.value),
        })
      end = IMPORT.lastIndex
    }
    return ' '.repeat(end) + code.slice(end)
  }

  /** The last piece that starts at or before an offset, or else the first. */
  #pieceAt(offset: number): { start: number; end: number; at: number } {
    let low = 0
    for (let step = 2 ** Math.floor(Math.log2(this.#pieces.length)); step >= 1; step /= 2) {
      if (this.#pieces[low + step]?.start <= offset) low += step
    }
    return this.#pieces[low]
  }

  /** Whether an offset is in code that the view's author wrote. */
  isWritten(offset: number): boolean {
    const { start, end } = this.#pieceAt(offset)
    return start <= offset && offset < end
  }

  /** An offset beyond the code, as an unclosed brace gives, is placed at the start of the last piece. */
  placeOf(offset: number): Place {
    const { start, end, at } = this.#pieceAt(offset)
    return { source: this.source, at: at + (offset >= start && offset <= end ? offset - start : 0) }
  }

  textOf({ start, end }: Node): string {
    return this.#text.slice(start, end)
  }

  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text, order: this.#edits.length })
  }

  /**
   * Puts a template's two halves around a node, or in place of what lies between it and an inner range.
   * Nodes must be wrapped outermost first.
   */
  wrap(node: Node, template: string, inner: Pick<Node, 'start' | 'end'> = node): void {
    const [before, after] = template.split(INSIDE)
    this.replace(node.start, inner.start, before)
    this.#edits.push({ start: inner.end, end: node.end, text: after, order: -1 - this.#edits.length })
  }

  /** The body with its edits, which are then forgotten. */
  edited(): string {
    let out = ''
    let copied = HEAD.length
    for (const { start, end, text } of this.#edits.sort((a, b) => a.start - b.start || a.order - b.order)) {
      out += this.#text.slice(copied, start) + text
      copied = Math.max(copied, end)
    }
    this.#edits = []
    return out + this.#text.slice(copied)
  }
}
