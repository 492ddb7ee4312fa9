import { pointAt, positionOf } from '../cosmo/position.ts'

/** A file of the app, decoded. */
export interface Source {
  /** Relative to the app's root, with forward slashes. */
  file: string
  text: string
  /** How the file was saved, if it was read from one. */
  encoding?: string
}

/** A place in a source, as an offset. */
export interface Place {
  source: Source
  at: number
}

export interface Problem {
  file: string
  line: number
  column: number
  /** What is wrong and how to mend it. */
  message: string
  /** The line of source. */
  excerpt?: string
  /** For a term that is missing: its name, and the vocabulary file that should have it. */
  term?: { name: string; file: string }
}

export function problemAt({ source, at }: Place, message: string): Problem {
  const [line, column] = positionOf(source.text, at)
  return { file: source.file, line, column, message, excerpt: source.text.split('\n', line).at(-1) }
}

/** A problem with a file as a whole, or with its name. */
export function problemWith(file: string, message: string): Problem {
  return { file, line: 1, column: 1, message }
}

export function formatProblem({ file, line, column, message, excerpt }: Problem): string {
  return `${file}:${line}:${column}: ${message}${pointAt(excerpt, column)}`
}

/** Mistakes in the app. The message lists them all. */
export class BuildError extends Error {
  override name = 'BuildError'
  readonly problems: Problem[]

  constructor(problems: Problem[]) {
    super([...new Set(problems.map(formatProblem))].join('\n\n'))
    this.problems = problems
  }
}

export function fail(place: Place, message: string): never {
  throw new BuildError([problemAt(place, message)])
}

export function failFile(file: string, message: string): never {
  throw new BuildError([problemWith(file, message)])
}

/** Gathers problems, so that one build tells of them all. */
export class Report {
  readonly errors: Problem[] = []
  readonly warnings: Problem[] = []

  /** Does some work, noting its `BuildError` if it throws one. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work()
    } catch (error) {
      if (!(error instanceof BuildError)) throw error
      this.errors.push(...error.problems)
      return undefined
    }
  }

  throwIfFailed(): void {
    if (this.errors.length > 0) throw new BuildError(this.errors)
  }
}

/** A problem is found once for each site that shares its file, and each context in which its view is included. */
export function distinct(problems: Problem[]): Problem[] {
  return [...new Map(problems.map((each) => [JSON.stringify(each), each])).values()]
}
