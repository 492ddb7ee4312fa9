import type { Limits } from '../limits.ts'
import { Refused } from '../refusal.ts'
import { decoderFor } from './charset.ts'

/** A BOM outranks what was declared. */
function charsetOf([first, second, third]: Uint8Array, declared: string | undefined): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : declared
}

/** Runs before parsing, so that nothing is built from a body that will be refused. */
function checkShape(text: string, { fields, depth }: Limits): void {
  const outer: number[] = []
  let count = 0
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '"') {
      while (++at < text.length && text[at] !== '"') if (text[at] === '\\') at++
    } else if (character === '{' || character === '[') {
      if (outer.push(count) > depth) throw new Refused(400, `The JSON is nested more than ${depth} deep`)
      count = 0
    } else if (character === '}' || character === ']') {
      count = outer.pop() ?? 0
    } else if (character === ':' && ++count > fields) {
      throw new Refused(400, `A JSON object has more than ${fields} fields`)
    }
  }
}

/** An empty body counts as an empty object. */
export function parseJson(bytes: Uint8Array, declared: string | undefined, limits: Limits): unknown {
  const decoder = decoderFor(charsetOf(bytes, declared), true)
  let text: string
  try {
    text = decoder.decode(bytes).trim()
  } catch {
    throw new Refused(400, `The body is not valid ${decoder.encoding}; send UTF-8, or declare its charset`)
  }
  checkShape(text, limits)
  try {
    return JSON.parse(text || '{}')
  } catch {
    throw new Refused(400, 'The body is not valid JSON')
  }
}
