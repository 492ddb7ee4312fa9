import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fail, failFile, type Source } from './problem.ts'

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be'

export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  // With no mark, UTF-16 still shows by the zero beside each ASCII character.
  const zeros = [0, 0]
  bytes.subarray(0, 1024).forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0))
  if (Math.max(...zeros) < Math.max(1, Math.min(bytes.length, 1024) / 8)) return 'utf-8'
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be'
}

/** Reads a file saved as UTF-8 or UTF-16, with or without a BOM. Every line end becomes LF. */
export function readSource(root: string, file: string): Source & { encoding: Encoding } {
  const bytes = readFileSync(join(root, file))
  const encoding = encodingOf(bytes)
  let text: string
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    text = new TextDecoder(encoding).decode(bytes)
    const place = { source: { file, text }, at: Math.max(0, text.indexOf('\ufffd')) }
    fail(
      place,
      `this is not valid ${encoding.toUpperCase()}, so the file may be in a legacy code page; save it as UTF-8`,
    )
  }
  if (text.includes('\0')) failFile(file, 'this is binary or UTF-32, not UTF-8 or UTF-16; save it as UTF-8')
  return { file, text: text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n'), encoding }
}
