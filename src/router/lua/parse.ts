import { PatternError } from '../matcher.ts'

/** Inclusive pairs of code points. */
export interface CharacterSet {
  ranges: number[]
  negated?: boolean
}

type Item =
  | { op: 'set'; set: CharacterSet; repeat?: '*' | '+' | '-' | '?' }
  | { op: 'frontier'; set: CharacterSet }
  | { op: 'balance'; open: number; close: number }
  | { op: 'open' | 'close' | 'position' | 'again'; capture: number }

/** A parsed Lua pattern. It is plain data. */
export interface LuaPattern {
  items: Item[]
  atStart: boolean
  atEnd: boolean
}

const LAST = 0x10ffff
const MAX_ITEMS = 1000

/** Each class as pairs of ends, as in C's default locale. */
const CLASSES: Record<string, string | undefined> = {
  a: 'AZaz',
  c: '\0\x1f\x7f\x7f',
  d: '09',
  l: 'az',
  p: '!/:@[`{~',
  s: '\t\r  ',
  u: 'AZ',
  w: '09AZaz',
  x: '09AFaf',
  z: '\0\0',
}

function codeOf(character: string): number {
  return character.codePointAt(0)!
}

/** What `%` and a character stand for: a class, its complement, or the character itself. */
function escapedRanges(character: string): number[] {
  const ends = /^[a-z]$/i.test(character) ? CLASSES[character.toLowerCase()] : undefined
  if (!ends) return [codeOf(character), codeOf(character)]
  const ranges = [...ends].map(codeOf)
  return character >= 'a' ? ranges : [0, ...ranges.map((code, i) => (i % 2 ? code + 1 : code - 1)), LAST]
}

/** Parses a Lua 5.1 pattern. Unlike Lua, it finds a malformed part at once, not when a match reaches it. */
export function parseLua(source: string): LuaPattern {
  const pattern: LuaPattern = { items: [], atStart: source.startsWith('^'), atEnd: false }
  const { items } = pattern
  const unclosed: { capture: number; at: number }[] = []
  let captures = 0
  let at = pattern.atStart ? 1 : 0

  const take = (from: number, complaint: string): string => {
    if (at >= source.length) throw new PatternError(source, from, complaint)
    const character = String.fromCodePoint(source.codePointAt(at)!)
    at += character.length
    return character
  }

  const readSet = (from: number): CharacterSet => {
    const next = (): string => take(from, 'this [ is never closed; end the set with ]')
    const negated = source[at] === '^'
    if (negated) at++
    const ranges: number[] = []
    do {
      const low = next()
      if (low === '%') {
        ranges.push(...escapedRanges(next()))
      } else if (source[at] === '-' && source[at + 1] !== ']') {
        at++
        ranges.push(codeOf(low), codeOf(next()))
      } else {
        ranges.push(codeOf(low), codeOf(low))
      }
    } while (source[at] !== ']')
    at++
    return { ranges, negated }
  }

  const single = (set: CharacterSet): Item => {
    const repeat = source[at]
    if (repeat !== '*' && repeat !== '+' && repeat !== '-' && repeat !== '?') return { op: 'set', set }
    at++
    return { op: 'set', set, repeat }
  }

  const readEscape = (from: number): Item => {
    const character = take(from, 'the pattern ends with %; write %% for a percent sign')
    if (character === 'b') {
      const next = (): number => codeOf(take(from, '%b needs two characters, as in %b()'))
      return { op: 'balance', open: next(), close: next() }
    }
    if (character === 'f') {
      if (source[at++] !== '[') throw new PatternError(source, from, '%f needs a set, as in %f[%w]')
      return { op: 'frontier', set: readSet(at - 1) }
    }
    if (!/\d/.test(character)) return single({ ranges: escapedRanges(character) })
    const capture = Number(character) - 1
    if (capture < 0 || capture >= captures || unclosed.some((open) => open.capture === capture)) {
      throw new PatternError(
        source,
        from,
        `%${character} names no finished capture; write %% for a percent sign`,
      )
    }
    return { op: 'again', capture }
  }

  while (at < source.length) {
    const from = at
    if (items.length === MAX_ITEMS)
      throw new PatternError(source, from, `a pattern has at most ${MAX_ITEMS} items`)
    const character = take(from, '')
    if (character === '(' && source[at] === ')') {
      at++
      items.push({ op: 'position', capture: captures++ })
    } else if (character === '(') {
      unclosed.push({ capture: captures, at: from })
      items.push({ op: 'open', capture: captures++ })
    } else if (character === ')') {
      const open = unclosed.pop()
      if (!open) throw new PatternError(source, from, 'this ) closes nothing; write %) for a parenthesis')
      items.push({ op: 'close', capture: open.capture })
    } else if (character === '$' && at === source.length) {
      pattern.atEnd = true
    } else if (character === '%') {
      items.push(readEscape(from))
    } else if (character === '[') {
      items.push(single(readSet(from)))
    } else {
      items.push(single({ ranges: character === '.' ? [0, LAST] : [codeOf(character), codeOf(character)] }))
    }
  }
  if (unclosed[0])
    throw new PatternError(source, unclosed[0].at, 'this ( is never closed; end the capture with )')
  return pattern
}

/** The plain ASCII text that every match of an anchored pattern starts with. */
export function luaPrefix({ items, atStart }: LuaPattern): string {
  let prefix = ''
  for (const item of atStart ? items : []) {
    if (item.op !== 'set' || item.repeat || item.set.negated) break
    const [low, high, more] = item.set.ranges
    const character = String.fromCodePoint(low)
    if (low !== high || more !== undefined || !/[\w./~-]/.test(character)) break
    prefix += character
  }
  return prefix
}
