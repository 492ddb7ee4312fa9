import { PatternError } from '../matcher.ts'
import { optional, type Step } from '../steps/step.ts'
import { combine, type Form, type Piece } from '../table/form.ts'
import { canonicalLiteral } from '../uri.ts'

/** A parameter or a splat, with the `/` or `.` before it. */
interface Parameter {
  separator: string
  /** `*` for a splat. */
  name: string
  optional: boolean
  /** Whether a dot comes next in the pattern. */
  beforeDot: boolean
}

export type Token = string | Parameter

const PARAMETER = /([/.])(?::(\w+)|\?:(\w+)\?|\*)(?=[/.]|$)/g

/** Parses an Orbit pattern: `:name`, `?:name?` and `*` are special only as a whole part between `/` and `.`. */
export function parsePattern(source: string): Token[] {
  if (!source.startsWith('/')) throw new PatternError(source, 0, 'a pattern starts with /')
  const tokens: Token[] = []
  const names = new Set(['splat', '__proto__'])
  let at = 0
  for (const { 0: text, 1: separator, 2: required, 3: maybe, index } of source.matchAll(PARAMETER)) {
    if (index > at) tokens.push(source.slice(at, index))
    at = index + text.length
    const name = required ?? maybe ?? '*'
    if (names.has(name))
      throw new PatternError(source, index + 1, `the name ${name} is taken; choose another`)
    if (name !== '*') names.add(name)
    const isOptional = name === '*' ? at === source.length : required === undefined
    tokens.push({ separator, name, optional: isOptional, beforeDot: source[at] === '.' })
  }
  if (at < source.length) tokens.push(source.slice(at))
  return tokens
}

/** Steps that capture under a parameter's name, or `*`. One extra trailing slash is accepted. */
export function patternSteps(tokens: Token[]): Step<string>[] {
  const steps = tokens.flatMap((token): Step<string>[] => {
    if (typeof token === 'string') return [{ op: 'literal', text: canonicalLiteral(token) }]
    const run: Step<string> =
      token.name === '*'
        ? { op: 'run', min: 0, stops: '', lazy: true, slot: '*' }
        : { op: 'run', min: 1, stops: token.beforeDot ? '/.' : '/', slot: token.name }
    const separator: Step<string> = { op: 'literal', text: token.separator }
    return token.optional ? optional(separator, run) : [separator, run]
  })
  return [...steps, ...optional<string>({ op: 'literal', text: '/' })]
}

/** Every form of the pattern, or `undefined` where the trie cannot match it alone. */
export function patternForms(tokens: Token[]): Form[] | undefined {
  const choices: Piece[][][] = []
  for (const token of tokens) {
    if (typeof token === 'string') {
      choices.push([[canonicalLiteral(token)]])
      continue
    }
    if (token.name === '*') return undefined
    const present: Piece[] = [token.separator, { kind: 'text', name: token.name }]
    choices.push(token.optional ? [present, []] : [present])
  }
  return combine([...choices, [['/'], []]])
}
