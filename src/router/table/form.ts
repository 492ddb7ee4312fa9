/** A whole segment (any text, or digits), or all the rest of the path. */
export interface Hole {
  kind: 'text' | 'int' | 'rest'
  name: string
}

/** Literal text in the canonical spelling, or a hole. */
export type Piece = string | Hole

/** One shape of path that the trie matches by itself. A route with optional segments has several. */
export type Form = Piece[]

/** The trie notes offsets for this many segments. Deeper routes go to their matchers. */
export const MAX_SEGMENTS = 64

const MAX_FORMS = 32

/** Joins neighbouring text, or gives `undefined` unless every hole is a whole segment. */
function join(pieces: Piece[]): Form | undefined {
  const form: Form = []
  for (const piece of pieces) {
    const last = form.at(-1)
    if (typeof last === 'object' && (last.kind === 'rest' || typeof piece !== 'string' || piece[0] !== '/')) {
      return undefined
    }
    if (typeof piece === 'string' && typeof last === 'string') form[form.length - 1] = last + piece
    else if (typeof piece === 'string' || (typeof last === 'string' && last.endsWith('/'))) form.push(piece)
    else return undefined
  }
  return slashesIn(form) < MAX_SEGMENTS ? form : undefined
}

export function slashesIn(pieces: Piece[]): number {
  return pieces.reduce((sum, piece) => sum + (typeof piece === 'string' ? piece.split('/').length - 1 : 0), 0)
}

/** Each way of taking one alternative from every choice, in the order that backtracking would try them. */
export function combine(choices: Piece[][][]): Form[] | undefined {
  let ways: Piece[][] = [[]]
  for (const alternatives of choices) {
    ways = ways.flatMap((way) => alternatives.map((pieces) => [...way, ...pieces]))
    if (ways.length > MAX_FORMS) return undefined
  }
  const forms = ways.map(join)
  return forms.every((form) => form !== undefined) ? forms : undefined
}

/** A hole, and where among the noted offsets its start and end are found. */
export interface PlacedHole extends Hole {
  start: number
  end: number
}

/**
 * Offsets are noted by segment number, not by capture number: segment 3 lies in the same place on every
 * branch of the trie, so backtracking never spoils them. Offset 0 is the end of the path.
 */
export function holesOf(form: Form): PlacedHole[] {
  return form.flatMap((piece, i) => {
    if (typeof piece === 'string') return []
    const start = 2 * slashesIn(form.slice(0, i))
    return { ...piece, start, end: piece.kind === 'rest' ? 0 : start + 1 }
  })
}
