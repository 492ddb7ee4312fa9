import { parseSync } from 'oxc-parser'
import type { Script, Text } from '../../../cosmo/tree.ts'
import { fail, type Source } from '../../problem.ts'

/** How many closing parentheses are tried before an expression is given up on. */
const MAX_TRIES = 200

/** An expression ends at the first `)` before which it parses, whatever its strings and comments hold. */
function expressionEnd(source: Source, start: number): number {
  let end = start - 1
  for (let tries = 0; tries < MAX_TRIES && (end = source.text.indexOf(')', end + 1)) >= 0; tries++) {
    const code = `async () => (${source.text.slice(start, end)})`
    if (parseSync('view.ts', code).errors.length === 0) return end
  }
  return fail(
    { source, at: start - 2 },
    "this ?( holds no whole expression; mend it and end it with ), or write ?('?(') for the characters",
  )
}

/** Whether code goes on with the tag before it, so that the spaces between them cannot be output. */
function continues(code: string, before?: Text | Script, between?: Text | Script): boolean {
  if (before?.type !== 'script' || between?.type !== 'text' || between.text.trim()) return false
  return /^\s*(?:else|catch|finally)\b/.test(code) || /\bswitch\s*\(.*\)\s*\{\s*$/.test(before.code)
}

/** Parses a Moonstalk view: text with `?( expression )` and `<? code ?>`. */
export function parseMoonstalk(source: Source): (Text | Script)[] {
  const { text } = source
  const opener = /\?\(|<\?(?!xml\b)/g
  const nodes: (Text | Script)[] = []
  for (let at = 0; at < text.length; at = opener.lastIndex) {
    const tag = opener.exec(text)
    if (tag?.index !== at) nodes.push({ type: 'text', at, text: text.slice(at, tag?.index) })
    if (!tag) break
    const start = opener.lastIndex
    const written = tag[0] === '?('
    const end = written ? expressionEnd(source, start) : text.indexOf('?>', start)
    if (end < 0) fail({ source, at: tag.index }, 'this <? is never closed; end the code with ?>')
    const code = text.slice(start, end)
    if (!written && continues(code, nodes.at(-2), nodes.at(-1))) nodes.pop()
    nodes.push({ type: 'script', at: start, code, written })
    opener.lastIndex = end + (written ? 1 : 2)
  }
  return nodes
}
