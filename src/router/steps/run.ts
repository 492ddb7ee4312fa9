import { ESCAPE } from '../uri.ts'
import type { Run, Step } from './step.ts'

const SLASH = 47
const DOT = 46

/** Decoded code points, with escaped delimiters negated, and where each starts in the text. */
interface Characters {
  codes: number[]
  offsets: number[]
}

function charactersOf(text: string): Characters {
  const codes: number[] = []
  const offsets: number[] = []
  let at = 0
  const copyUpTo = (end: number): void => {
    while (at < end) {
      const code = text.codePointAt(at)!
      codes.push(code)
      offsets.push(at)
      at += code > 0xffff ? 2 : 1
    }
  }
  if (text.includes('%')) {
    for (const { 1: valid, index } of text.matchAll(ESCAPE)) {
      if (!valid) continue
      copyUpTo(index)
      const character = decodeURIComponent(valid)
      codes.push(character.codePointAt(0)! * ('/,;=&'.includes(character) ? -1 : 1))
      offsets.push(at)
      at += valid.length
    }
  }
  copyUpTo(text.length)
  offsets.push(at)
  return { codes, offsets }
}

function startsWith(codes: number[], at: number, literal: number[]): boolean {
  return literal.every(
    (code, i) => codes[at + i] === code || (codes[at + i] === -code && code * code !== SLASH * SLASH),
  )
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

const literalCodes = new WeakMap<object, number[]>()

function codesOf(step: { text: string }): number[] {
  let codes = literalCodes.get(step)
  if (!codes) literalCodes.set(step, (codes = charactersOf(step.text).codes))
  return codes
}

function after(run: Run<unknown>, index: number): number {
  return run.back ? index - run.back : index + 1
}

/**
 * For every position and step, whether the rest of the steps match the rest of the text. Filling this in
 * from the end takes one pass, which is what keeps matching linear where backtracking would not be.
 */
function feasibility(steps: Step<unknown>[], codes: number[]): Uint8Array {
  const width = steps.length + 1
  const can = new Uint8Array((codes.length + 1) * width)
  can[can.length - 1] = 1
  const literals = steps.map((step) => (step.op === 'literal' ? codesOf(step) : []))
  // For each run: the nearest place where it may end, and the first character that it may not take.
  const nearest = steps.map(() => codes.length + 1)
  const stop = steps.map(() => codes.length)

  for (let at = codes.length; at >= 0; at--) {
    const row = at * width
    for (let i = steps.length - 1; i >= 0; i--) {
      const step = steps[i]
      let fits: boolean
      if (step.op === 'run') {
        if (at < codes.length && !admits(step, codes, at)) stop[i] = at
        const end = at + step.min
        if (end <= codes.length && can[end * width + after(step, i)]) nearest[i] = end
        fits = nearest[i] <= stop[i] && nearest[i] - at <= (step.max ?? codes.length)
      } else if (step.op === 'optional') {
        fits = can[row + i + 1] === 1 || can[row + i + 1 + step.length] === 1
      } else if (step.op === 'delimiter') {
        fits = at < codes.length && codes[at] === step.text.charCodeAt(0) && can[row + width + i + 1] === 1
      } else {
        const end = at + literals[i].length
        fits = end <= codes.length && can[end * width + i + 1] === 1 && startsWith(codes, at, literals[i])
      }
      if (fits) can[row + i] = 1
    }
  }
  return can
}

/** Matches the whole text. Gives each captured run in order, still escaped, or `undefined`. */
export function runSteps<Slot>(steps: Step<Slot>[], text: string): [Slot, string][] | undefined {
  const { codes, offsets } = charactersOf(text)
  const can = feasibility(steps, codes)
  if (!can[0]) return undefined

  const width = steps.length + 1
  const captures: [Slot, string][] = []
  for (let i = 0, at = 0; i < steps.length;) {
    const step = steps[i]
    if (step.op === 'optional') {
      i += can[at * width + i + 1] ? 1 : step.length + 1
    } else if (step.op !== 'run') {
      at += step.op === 'literal' ? codesOf(step).length : 1
      i++
    } else {
      i = after(step, i)
      const limit = Math.min(codes.length, at + (step.max ?? codes.length))
      let end = at
      for (let tried = at + step.min; ; tried++) {
        if (can[tried * width + i]) {
          end = tried
          if (step.lazy) break
        }
        if (tried === limit || !admits(step, codes, tried)) break
      }
      if (step.slot !== undefined) captures.push([step.slot, text.slice(offsets[at], offsets[end])])
      at = end
    }
  }
  return captures
}
