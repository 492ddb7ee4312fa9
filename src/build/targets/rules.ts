// Reads _headers and _redirects as Cloudflare does, since neither Vercel nor Netlify would.
import { fillPlaceholders } from '../../adapters/locate.ts'
import type { Redirect } from '../../adapters/site.ts'
import { fail, type Place, type Source } from '../problem.ts'

interface HeaderRule {
  pattern: RegExp
  set: [name: string, value: string][]
  unset: string[]
}

const STATUSES = ['200', '301', '302', '303', '307', '308']
const HEADER = /^(?:! +([\w!#$%&'*+.^`|~-]+)|([\w!#$%&'*+.^`|~-]+) *:\s*([\t -~]+))$/

function linesOf(source: Source): [line: string, place: Place][] {
  return [...source.text.matchAll(/[^\s].*/g)]
    .filter(([line]) => line[0] !== '#')
    .map(({ 0: line, index }) => [line.trimEnd(), { source, at: index }])
}

export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
}

/** `*` is the placeholder `:splat`, and takes anything. Any other takes a segment. */
function patternOf(address: string, place: Place): RegExp {
  if (address[0] !== '/')
    fail(place, 'outside Cloudflare a rule cannot name a host; start it with a path, such as /docs/*')
  const pattern = new URL(`https://site${address}`).pathname.replace(/\*|:[a-z]\w*|[^\w/%]/gi, (part) => {
    if (part === '*') return '(?<splat>.*)'
    return part.length > 1 ? `(?<${part.slice(1)}>[^/]+)` : escapePattern(part)
  })
  try {
    return new RegExp(`^${pattern}$`)
  } catch {
    return fail(place, 'a rule may have one *, and each placeholder once; remove the second')
  }
}

export function readRedirects(source: Source): Redirect[] {
  return linesOf(source).map(([line, place]) => {
    const [from, to = '', status = '302', extra] = line.replace(/\s+#.*/, '').split(/\s+/)
    const isValid = to[0] === '/' || (/^https?:\/\//.test(to) && status !== '200')
    if (!isValid || extra || !STATUSES.includes(status))
      fail(
        place,
        `write a path, where it goes, and if you wish one of ${STATUSES.join(', ')}; 200 needs a path`,
      )
    return { from: patternOf(from, place).source, to, status: Number(status) }
  })
}

export function readHeaderRules(source: Source): HeaderRule[] {
  const rules: HeaderRule[] = []
  for (const [line, place] of linesOf(source)) {
    if (/^(?:\/|\w+:\/\/)/.test(line)) {
      rules.push({ pattern: patternOf(line, place), set: [], unset: [] })
      continue
    }
    const [, unset, name, value] = HEADER.exec(line) ?? []
    const rule = rules.at(-1)
    if (!rule || !(unset ?? name))
      fail(place, 'write a path, and below it "Name: value" or "! Name", in ASCII')
    if (unset) rule.unset.push(unset.toLowerCase())
    else rule.set.push([name.toLowerCase(), value])
  }
  return rules
}

/** The headers that the rules give an encoded path. Those of one name from several rules are joined. */
export function headersFor(rules: HeaderRule[], path: string): Record<string, string> {
  const headers = new Headers()
  for (const { pattern, set, unset } of rules) {
    const match = pattern.exec(path)
    if (!match) continue
    for (const name of unset) headers.delete(name)
    for (const [name, value] of set) headers.append(name, fillPlaceholders(value, match))
  }
  return Object.fromEntries(headers)
}
