import { pointAt, type Position, positionOf } from './position.ts'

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
