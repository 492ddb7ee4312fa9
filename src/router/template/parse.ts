import { PatternError } from '../matcher.ts'

export type Operator = '' | '+' | '#' | '.' | '/' | ';' | '?' | '&'

export interface Variable {
  name: string
  explode?: boolean
  /** The most characters that it holds. */
  prefix?: number
}

export interface Expression {
  operator: Operator
  variables: Variable[]
}

/** Literal text, or what stands between braces. */
export type Part = string | Expression

const NAME_CHARACTER = '(?:\\w|%[\\da-f]{2})'
const VARIABLE = /* @__PURE__ */ new RegExp(
  `^(${NAME_CHARACTER}(?:\\.?${NAME_CHARACTER})*)(?:(\\*)|:([1-9]\\d{0,3}))?`,
  'i',
)
// oxlint-disable-next-line no-control-regex -- RFC 6570 bars control characters from literals
const BARRED = /[\0- "<>\\^`|}\x7f]|%(?![\da-f]{2})/i

function parseExpression(source: string, start: number, end: number): Expression {
  const operator = ('+#./;?&'.includes(source[start]) ? source[start] : '') as Operator
  let at = start + operator.length
  const variables = source
    .slice(at, end)
    .split(',')
    .map((text): Variable => {
      const [valid = '', name, explode, prefix] = VARIABLE.exec(text) ?? []
      if (!name || valid !== text) {
        const reason = 'write a variable as name, name* or name:1 to name:9999, with letters, digits and _'
        throw new PatternError(
          source,
          at + valid.length,
          `unexpected ${source[at + valid.length]}; ${reason}`,
        )
      }
      if (name === '__proto__') throw new PatternError(source, at, 'give this variable another name')
      at += text.length + 1
      return explode ? { name, explode: true } : prefix ? { name, prefix: Number(prefix) } : { name }
    })
  return { operator, variables }
}

/** Parses an RFC 6570 template of any level. */
export function parseTemplate(source: string): Part[] {
  const parts: Part[] = []
  for (let at = 0; at < source.length;) {
    const open = source.indexOf('{', at)
    const literal = source.slice(at, open < 0 ? undefined : open)
    const barred = literal.search(BARRED)
    if (barred >= 0) {
      const character = literal[barred]
      const reason = `${JSON.stringify(character)} cannot stand here; remove it or write ${encodeURIComponent(character)}`
      throw new PatternError(source, at + barred, reason)
    }
    if (literal) parts.push(literal)
    if (open < 0) break
    const close = source.indexOf('}', open)
    if (close < 0) throw new PatternError(source, open, 'this { is never closed; end the expression with }')
    parts.push(parseExpression(source, open + 1, close))
    at = close + 1
  }
  return parts
}
