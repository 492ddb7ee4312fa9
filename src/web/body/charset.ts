import { Refused } from '../refusal.ts'

/** A parameter of a header such as Content-Type. */
export function parameterOf(header: string, name: string): string | undefined {
  for (const [, key, quoted, plain] of header.matchAll(/;\s*([\w*-]+)=(?:"([^"]*)"|([^;\s]*))/g))
    if (key.toLowerCase() === name) return quoted ?? plain
  return undefined
}

/** A decoder for the charset that a client has declared. */
export function decoderFor(charset: string | undefined, fatal = false): TextDecoder {
  try {
    return new TextDecoder(charset || 'utf-8', { fatal, ignoreBOM: false })
  } catch {
    throw new Refused(415, 'The charset of the body is unknown; send UTF-8')
  }
}

/** One character for each byte, so that an offset in the text is an offset in the bytes. */
export function byteText(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes)
}
