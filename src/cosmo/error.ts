/** A template that cannot be parsed or rendered. The message starts with its name, line and column. */
export class TemplateError extends Error {
  override name = 'TemplateError'
  /** What is wrong and how to mend it. */
  readonly reason: string
  readonly line: number
  readonly column: number

  constructor(file: string, [line, column]: Position, reason: string, options?: ErrorOptions) {
    super(`${file}:${line}:${column}: ${reason}`, options)
    this.reason = reason
    this.line = line
    this.column = column
  }
}

/** Both count from 1. */
export type Position = [line: number, column: number]

export function positionOf(source: string, offset: number): Position {
  let line = 1
  let start = 0
  for (let end = source.indexOf('\n'); end >= 0 && end < offset; end = source.indexOf('\n', start)) {
    line++
    start = end + 1
  }
  return [line, offset - start + 1]
}

/** Adds the place in the template to an error from rendering, unless it has one or carries an HTTP response. */
export function locate(error: unknown, file: string, position: Position): unknown {
  if (error instanceof TemplateError || (error instanceof Error && 'getResponse' in error)) return error
  return new TemplateError(file, position, error instanceof Error ? error.message : String(error), {
    cause: error,
  })
}
