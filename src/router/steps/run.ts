import { charactersOf } from './characters.ts'
import type { Delimiter, Literal, Run, Step } from './step.ts'

const SLASH = 47
const DOT = 46

/**
 * For each step, a row that says from which positions the rest of the steps match the rest of the text.
 * Filling the rows from the last takes one pass each, which keeps matching linear where backtracking is not.
 */
interface Grid {
  codes: number[]
  cells: Uint8Array
  width: number
}

const literals = new WeakMap<object, number[]>()

function codesOf(step: Literal | Delimiter): number[] {
  let codes = literals.get(step)
  if (!codes) literals.set(step, (codes = charactersOf(step.text).codes))
  return codes
}

function admits(run: Run<unknown>, codes: number[], at: number): boolean {
  const code = codes[at]
  for (let i = 0; i < run.stops.length; i++) if (run.stops.charCodeAt(i) === code) return false
  if (run.hidesDotFiles && code === DOT && (at === 0 || codes[at - 1] === SLASH)) return false
  if (!run.ranges) return true
  const plain = Math.abs(code)
  for (let i = 0; i < run.ranges.length; i += 2) {
    if (plain >= run.ranges[i] && plain <= run.ranges[i + 1]) return !run.negated
  }
  return run.negated === true
}

function fillText({ codes, cells, width }: Grid, row: number, step: Literal | Delimiter): void {
  const text = codesOf(step)
  const takesEscapes = step.op === 'literal'
  for (let at = codes.length - text.length; at >= 0; at--) {
    if (cells[row + width + at + text.length] === 0) continue
    let i = 0
    for (; i < text.length; i++) {
      const code = codes[at + i]
      if (code !== text[i] && !(takesEscapes && code === -text[i] && code !== -SLASH && code !== SLASH)) break
    }
    if (i === text.length) cells[row + at] = 1
  }
}

function fillOptional({ cells, width }: Grid, row: number, length: number): void {
  for (let cell = row; cell < row + width; cell++)
    cells[cell] = cells[cell + width] | cells[cell + (length + 1) * width]
}

function fillRun(grid: Grid, row: number, run: Run<unknown>): void {
  const { codes, cells, width } = grid
  const { min, max = width } = run
  // The nearest place where the run may end, and the first character that it may not take.
  let nearest = width
  let stop = codes.length
  for (let at = codes.length - min; at >= 0; at--) {
    if (at < codes.length && !admits(run, codes, at)) stop = at
    const end = at + min
    if (cells[row + width + end] === 1 || repeatsAt(grid, row, run, end)) nearest = end
    if (nearest <= stop && nearest - at <= max) cells[row + at] = 1
  }
}

function repeatsAt({ codes, cells }: Grid, row: number, run: Run<unknown>, at: number): boolean {
  return at < codes.length && codes[at] === run.repeatsAfter?.charCodeAt(0) && cells[row + at + 1] === 1
}

/** Where a run that can match from `start` does end. */
function endOfRun(grid: Grid, row: number, run: Run<unknown>, start: number): number {
  const { codes, cells, width } = grid
  const limit = Math.min(codes.length, start + (run.max ?? width))
  let end = start
  for (let at = start + run.min; ; at++) {
    if (cells[row + width + at] === 1 || repeatsAt(grid, row, run, at)) {
      end = at
      if (run.lazy) return end
    }
    if (at === limit || !admits(run, codes, at)) return end
  }
}

/** Matches the whole text. Gives each captured run in order, still escaped, or `undefined`. */
export function runSteps<Slot>(steps: Step<Slot>[], text: string): [Slot, string][] | undefined {
  const { codes, offsets } = charactersOf(text)
  const width = codes.length + 1
  const cells = new Uint8Array((steps.length + 1) * width)
  const grid: Grid = { codes, cells, width }
  cells[cells.length - 1] = 1
  for (let i = steps.length - 1; i >= 0; i--) {
    const step = steps[i]
    if (step.op === 'run') fillRun(grid, i * width, step)
    else if (step.op === 'optional') fillOptional(grid, i * width, step.length)
    else fillText(grid, i * width, step)
  }
  if (cells[0] === 0) return undefined

  const captures: [Slot, string][] = []
  for (let i = 0, at = 0; i < steps.length; i++) {
    const step = steps[i]
    if (step.op === 'optional') {
      if (cells[(i + 1) * width + at] === 0) i += step.length
    } else if (step.op !== 'run') {
      at += codesOf(step).length
    } else {
      for (; ; at++) {
        const start = at
        at = endOfRun(grid, i * width, step, start)
        if (step.slot !== undefined) captures.push([step.slot, text.slice(offsets[start], offsets[at])])
        if (!repeatsAt(grid, i * width, step, at)) break
      }
    }
  }
  return captures
}
