/** Both count from 1. */
export type Position = [line: number, column: number]

/** A template's text, and what errors call it. */
export interface TemplateSource {
  file: string
  text: string
}

/** A template that cannot be compiled or rendered. The message starts with its name, line and column. */
export class TemplateError extends Error {
  override name = 'TemplateError'
  /** What is wrong and how to mend it. */
  readonly reason: string
  /** Counted from 1. */
  readonly line: number
  /** Counted from 1. */
  readonly column: number

  constructor(
    file: string,
    [line, column]: Position,
    reason: string,
    options?: ErrorOptions & { excerpt?: string },
  ) {
    super(`${file}:${line}:${column}: ${reason}${options?.excerpt ?? ''}`, options)
    this.reason = reason
    this.line = line
    this.column = column
  }
}

/** Gives the function that finds an offset's position, in logarithmic time. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0]
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1)
  return (offset) => {
    let low = 0
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1
      if (starts[middle] <= offset) low = middle
      else high = middle - 1
    }
    return [low + 1, offset - starts[low] + 1]
  }
}

export function positionOf(text: string, offset: number): Position {
  return positionsIn(text)(offset)
}

/** A line of source with a caret below one column, to follow a message. */
export function pointAt(line: string | undefined, column: number): string {
  if (!line?.trim()) return ''
  const from = Math.max(0, column - 80)
  const shown = line.slice(from, from + 120).replaceAll('\t', ' ')
  return `\n  ${shown.trimEnd()}\n  ${' '.repeat(column - 1 - from)}^`
}

/** The error for a template that cannot be compiled. */
export function errorAt({ file, text }: TemplateSource, at: number, reason: string): TemplateError {
  const [line, column] = positionOf(text, at)
  const excerpt = pointAt(text.split('\n', line).at(-1), column)
  return new TemplateError(file, [line, column], reason, { excerpt })
}

/** Whether an error from rendering goes on as it is: it has a place already, or carries an HTTP response. */
export function isLocated(error: unknown): boolean {
  return error instanceof TemplateError || (error instanceof Error && 'getResponse' in error)
}

/** Adds the place in the template to an error from rendering. */
export function locate(error: unknown, file: string, position: Position): unknown {
  if (isLocated(error)) return error
  return new TemplateError(file, position, error instanceof Error ? error.message : String(error), {
    cause: error,
  })
}
