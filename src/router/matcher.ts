/** Anything that can tell whether a URI belongs to a route, and what it captures from it. */
export interface Matcher<Capture = unknown> {
  /** The capture, or `undefined` where the URI does not match. */
  match(uri: string): Capture | undefined
}

/** A matcher that also works backwards. */
export interface ReversibleMatcher<Capture, Input> extends Matcher<Capture> {
  /** The URI for these parameters, percent-encoded. */
  build(params?: Input): string
}

/** A template or pattern that cannot be compiled. */
export class PatternError extends SyntaxError {
  override name = 'PatternError'
  /** What is wrong and how to mend it. */
  readonly reason: string
  /** Where in the pattern, from 0. */
  readonly offset: number

  constructor(source: string, offset: number, reason: string) {
    super(`${source}, at column ${offset + 1}: ${reason}`)
    this.reason = reason
    this.offset = offset
  }
}
