import type { LuaPattern } from '../../router/lua/parse.ts'
import type { Step } from '../../router/steps/step.ts'

/** Kinds of segment, in match order. */
const END = 0
const LITERAL = 1
const TYPED = 2
/** Part literal and part variable, such as `{name}.json`. */
const MIXED = 3
const PLAIN = 4
/** After an optional segment or a catch-all, an address that goes on says more than one that ends. */
const LATE_END = 5
const OPTIONAL = 6
const CATCH_ALL = 7

export interface Segment {
  kind: number
  /** Its literal characters. */
  text: string
  /** How many of its variables take only digits. */
  typed: number
}

class Segments {
  readonly list: Segment[] = []

  start(kind = LITERAL): void {
    this.list.push({ kind, text: '', typed: 0 })
  }

  literal(text: string): void {
    for (const character of text) {
      if (character === '/' || this.list.length === 0) this.start()
      if (character === '/') continue
      const last = this.list.at(-1)!
      last.text += character
      if (last.kind === TYPED || last.kind === PLAIN) last.kind = MIXED
    }
  }

  variable(kind: number): void {
    if (this.list.length === 0) this.start()
    const last = this.list.at(-1)!
    if (kind === TYPED) last.typed++
    if (kind === CATCH_ALL || last.kind >= OPTIONAL) last.kind = Math.max(kind, last.kind)
    else last.kind = last.kind === LITERAL && last.text === '' ? kind : MIXED
  }
}

/** The segments of a template, an Orbit pattern or a glob. */
export function stepSegments(steps: Step<unknown>[]): Segment[] {
  const segments = new Segments()
  steps.forEach((step, i) => {
    if (step.op === 'run') {
      const isOpen = !step.stops.includes('/') || step.repeatsAfter === '/'
      segments.variable(isOpen ? CATCH_ALL : step.max ? MIXED : step.ranges ? TYPED : PLAIN)
    } else if (step.op !== 'optional') {
      if (step.text !== '/' || steps[i - 1]?.op !== 'optional') segments.literal(step.text)
      // An optional slash with nothing after it is only a pattern's leniency.
      else if (i < steps.length - 1) segments.start(OPTIONAL)
    }
  })
  return segments.list
}

export function luaSegments({ items }: LuaPattern): Segment[] {
  const segments = new Segments()
  for (const item of items) {
    if (item.op === 'balance') segments.variable(CATCH_ALL)
    if (item.op !== 'set') continue
    const { ranges, negated = false } = item.set
    const takesSlash = ranges.some((low, i) => i % 2 === 0 && low <= 47 && ranges[i + 1] >= 47) !== negated
    const isOne = ranges.length === 2 && ranges[0] === ranges[1] && !negated
    if (isOne && !item.repeat) segments.literal(String.fromCodePoint(ranges[0]))
    else if (isOne && takesSlash && item.repeat === '?') segments.start(OPTIONAL)
    else segments.variable(takesSlash ? CATCH_ALL : MIXED)
  }
  return segments.list
}

/** Orders two addresses segment by segment: the one that says more comes first. */
export function compareSegments(a: Segment[], b: Segment[]): number {
  let end: Segment = { kind: END, text: '', typed: 0 }
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    const [left, right] = [a[i] ?? end, b[i] ?? end]
    if (left.kind !== right.kind) return left.kind - right.kind
    if (left.kind !== LITERAL && left.text.length !== right.text.length)
      return right.text.length - left.text.length
    if (left.typed !== right.typed) return right.typed - left.typed
    if (left.text !== right.text) return left.text < right.text ? -1 : 1
    if (left.kind >= OPTIONAL) end = { ...end, kind: LATE_END }
  }
  return 0
}
