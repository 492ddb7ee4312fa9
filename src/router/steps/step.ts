/**
 * Templates, Orbit patterns and globs all compile to a list of steps. Steps are plain data, so the build
 * can emit them and an isolate has nothing to parse.
 */
export type Step<Slot> = Literal | Delimiter | Optional | Run<Slot>

/** These characters, each plain or escaped. Only `/` differs from its escape. */
export interface Literal {
  op: 'literal'
  /** In the canonical spelling. */
  text: string
}

/** One character, which counts only when it is not escaped. */
export interface Delimiter {
  op: 'delimiter'
  text: string
}

/** Tries the steps that follow, or else passes over `length` of them. */
interface Optional {
  op: 'optional'
  length: number
}

/** A run of characters: as long as the rest allows, unless it is lazy. */
export interface Run<Slot> {
  op: 'run'
  min: 0 | 1
  max?: number
  lazy?: boolean
  /** Characters that end the run unless they are escaped. */
  stops: string
  /** Inclusive pairs of code points that the run keeps to, or keeps out of when negated. */
  ranges?: number[]
  negated?: boolean
  /** Whether a dot that starts a segment ends the run. */
  hidesDotFiles?: boolean
  /** A delimiter after which the run may come again, as the next item of a list. */
  repeatsAfter?: string
  /** What the run is captured as. */
  slot?: Slot
}

/** Makes a sequence of steps optional as a whole. */
export function optional<Slot>(...steps: Step<Slot>[]): Step<Slot>[] {
  return [{ op: 'optional', length: steps.length }, ...steps]
}
