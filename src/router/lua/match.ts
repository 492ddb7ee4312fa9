import { canonicalUri, decode, pathOf } from '../uri.ts'
import type { CharacterSet, LuaPattern } from './parse.ts'

/** A Lua pattern's captures, or the matched text where it has none. `()` captures a position, from 1. */
export type LuaCapture = (string | number)[]

/** Lua patterns can backtrack without bound. One that needs more steps than this does not match. */
const MAX_STEPS = 200_000

const POSITION = -1

function holds({ ranges, negated }: CharacterSet, code: number): boolean {
  for (let i = 0; i < ranges.length; i += 2) if (code >= ranges[i] && code <= ranges[i + 1]) return !negated
  return negated === true
}

/** Lua's `string.match`, over code points instead of bytes. It gives `ifTooHard` past `MAX_STEPS`. */
export function matchLua(
  { items, atStart, atEnd }: LuaPattern,
  subject: string,
  ifTooHard?: LuaCapture,
): LuaCapture | undefined {
  const characters = [...subject]
  const codes = characters.map((character) => character.codePointAt(0)!)
  const starts: number[] = []
  const ends: number[] = []
  let steps = MAX_STEPS

  const takes = (set: CharacterSet, at: number): boolean =>
    --steps > 0 && at < codes.length && holds(set, codes[at])

  const balanced = (open: number, close: number, at: number): number => {
    if (codes[at] !== open) return -1
    for (let depth = 1; ++at < codes.length && --steps > 0;) {
      if (codes[at] === close && --depth === 0) return at + 1
      if (codes[at] === open && open !== close) depth++
    }
    return -1
  }

  const again = (capture: number, at: number): number => {
    if (ends[capture] === POSITION) return -1
    for (let i = starts[capture]; i < ends[capture]; i++)
      if (--steps <= 0 || codes[i] !== codes[at++]) return -1
    return at
  }

  const repeated = (set: CharacterSet, repeat: string, next: number, at: number): number => {
    let end = at
    if (repeat === '-') {
      for (;;) {
        const found = from(next, end)
        if (found >= 0 || !takes(set, end++)) return found
      }
    }
    while ((repeat !== '?' || end === at) && takes(set, end)) end++
    for (; end >= at + (repeat === '+' ? 1 : 0) && steps > 0; end--) {
      const found = from(next, end)
      if (found >= 0) return found
    }
    return -1
  }

  /** Where a match of the items from `first` ends, or -1. */
  const from = (first: number, at: number): number => {
    for (let i = first; i < items.length && at >= 0 && --steps > 0; i++) {
      const item = items[i]
      if (item.op === 'set') {
        if (item.repeat) return repeated(item.set, item.repeat, i + 1, at)
        at = at < codes.length && holds(item.set, codes[at]) ? at + 1 : -1
      } else if (item.op === 'frontier') {
        if (holds(item.set, codes[at - 1] ?? 0) || !holds(item.set, codes[at] ?? 0)) return -1
      } else if (item.op === 'balance') {
        at = balanced(item.open, item.close, at)
      } else if (item.op === 'again') {
        at = again(item.capture, at)
      } else if (item.op === 'close') {
        ends[item.capture] = at
      } else {
        starts[item.capture] = at
        ends[item.capture] = POSITION
      }
    }
    return --steps > 0 && (!atEnd || at === codes.length) ? at : -1
  }

  for (let start = 0; start <= (atStart ? 0 : codes.length) && steps > 0; start++) {
    const end = from(0, start)
    if (end < 0) continue
    if (starts.length === 0) return [characters.slice(start, end).join('')]
    return starts.map((at, i) => (ends[i] === POSITION ? at + 1 : characters.slice(at, ends[i]).join('')))
  }
  return steps > 0 ? undefined : ifTooHard
}

/** Matches as a route does: against the canonical spelling, with the captures decoded. */
export function matchLuaUri(pattern: LuaPattern, uri: string): LuaCapture | undefined {
  return matchLua(pattern, canonicalUri(uri))?.map((text) => (typeof text === 'string' ? decode(text) : text))
}

/** Matches as a route file does: the path alone. */
export function matchLuaPath(pattern: LuaPattern, uri: string): LuaCapture | undefined {
  return matchLuaUri(pattern, pathOf(uri))
}
