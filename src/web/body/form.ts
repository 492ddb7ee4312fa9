import { type Fields, gather, parseQuery } from '../../router/pairs.ts'
import { Refused } from '../refusal.ts'
import { byteText, decoderFor } from './charset.ts'

export function tooManyFields(max: number): never {
  throw new Refused(400, `The form has more than ${max} fields`)
}

/** In a legacy charset the escapes spell its bytes, so they are undone before the text is decoded. */
function unescaped(bytes: Uint8Array, text: string, start: number, end: number): Uint8Array {
  const plain = new Uint8Array(end - start)
  let length = 0
  for (let at = start; at < end; at++) {
    const hex = text[at] === '%' && at + 2 < end ? text.slice(at + 1, at + 3) : ''
    const isEscape = /^[\da-f]{2}$/i.test(hex)
    plain[length++] = isEscape ? parseInt(hex, 16) : text[at] === '+' ? 32 : bytes[at]
    if (isEscape) at += 2
  }
  return plain.subarray(0, length)
}

/** Reads a URL-encoded form. Its charset is the declared one, or that of a field called `_charset_`. */
export function parseForm(bytes: Uint8Array, declared: string | undefined, maxFields: number): Fields {
  const text = new TextDecoder().decode(bytes)
  for (let count = 1, at = -1; (at = text.indexOf('&', at + 1)) >= 0;)
    if (++count > maxFields) tooManyFields(maxFields)
  const decoder = decoderFor(declared ?? /(?:^|&)_charset_=([\w-]*)/.exec(text)?.[1])
  if (decoder.encoding === 'utf-8') return parseQuery(text)

  const raw = byteText(bytes)
  const read = (start: number, end: number): string => decoder.decode(unescaped(bytes, raw, start, end))
  return gather(
    [...raw.matchAll(/(?=[^&])([^&=]*)[^&]*/g)].map(({ 0: pair, 1: name, index }) => {
      const [equals, end] = [index + name.length, index + pair.length]
      return [read(index, equals), read(Math.min(equals + 1, end), end)]
    }),
  )
}
