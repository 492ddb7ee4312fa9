// The runtime's own parser has no limit on parts, and reads every charset as UTF-8.
import { type Fields, gather } from '../../router/pairs.ts'
import { Refused } from '../refusal.ts'
import { decoderFor, parameterOf } from './charset.ts'
import { tooManyFields } from './form.ts'

const MAX_HEAD = 8192

interface Part {
  head: Uint8Array
  content: Uint8Array<ArrayBuffer>
}

function malformed(reason: string): never {
  throw new Refused(400, `The multipart form is malformed: ${reason}`)
}

function holdsAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false
  return true
}

/** Searches the bytes themselves: as text, an upload would take its memory twice more. */
function find(bytes: Uint8Array, text: string, from = 0): number {
  const first = text.charCodeAt(0)
  let at = bytes.indexOf(first, from)
  while (at >= 0 && !holdsAt(bytes, at, text)) at = bytes.indexOf(first, at + 1)
  return at
}

function split(bytes: Uint8Array<ArrayBuffer>, boundary: string, maxFields: number): Part[] {
  const delimiter = `\r\n--${boundary}`
  const parts: Part[] = []
  let at = holdsAt(bytes, 0, delimiter.slice(2)) ? -2 : find(bytes, delimiter)
  if (at === -1) malformed('its boundary is not in it')
  while (!holdsAt(bytes, (at += delimiter.length), '--')) {
    if (parts.length === maxFields) tooManyFields(maxFields)
    const end = find(bytes, delimiter, at)
    if (end < 0) malformed('it ends early')
    const blank = find(bytes.subarray(at, Math.min(end + 2, at + MAX_HEAD)), '\r\n\r\n')
    if (blank < 0) malformed("a part's headers do not end")
    parts.push({ head: bytes.subarray(at, at + blank), content: bytes.subarray(at + blank + 4, end) })
    at = end
  }
  return parts
}

/** Browsers escape just these three in a name. */
function nameIn(disposition: string, parameter: string): string | undefined {
  return parameterOf(disposition, parameter)?.replace(/%(?:22|0D|0A)/g, decodeURIComponent)
}

function headersOf({ head }: Part, decoder: TextDecoder): [disposition: string, type: string] {
  const text = decoder.decode(head)
  return [
    /\ncontent-disposition:([^\r]*)/i.exec(text)?.[1] ?? '',
    /\ncontent-type:([^\r]*)/i.exec(text)?.[1] ?? '',
  ]
}

/** Reads a multipart form. A file input that was left empty gives no field. */
export function parseMultipart(
  bytes: Uint8Array<ArrayBuffer>,
  contentType: string,
  maxFields: number,
): Fields<string | File> {
  const boundary = parameterOf(contentType, 'boundary') ?? ''
  if (!/^[ -~]{1,200}$/.test(boundary)) malformed('its Content-Type names no boundary')
  const parts = split(bytes, boundary, maxFields)
  const utf8 = decoderFor('utf-8')
  const told = parts.find((part) => nameIn(headersOf(part, utf8)[0], 'name') === '_charset_')
  const decoder = decoderFor(parameterOf(contentType, 'charset') ?? (told && utf8.decode(told.content)))

  return gather(
    parts.flatMap((part): [string, string | File][] => {
      const [disposition, type] = headersOf(part, decoder)
      const name = nameIn(disposition, 'name') ?? malformed('a part has no name')
      const filename = nameIn(disposition, 'filename')
      if (filename === undefined) {
        const charset = parameterOf(type, 'charset')
        return [[name, (charset ? decoderFor(charset) : decoder).decode(part.content)]]
      }
      if (filename === '' && part.content.length === 0) return []
      // A name is never a path, whatever the client sent.
      const base = filename.split(/[/\\]/).at(-1)!
      return [[name, new File([part.content], base, { type: type.trim() })]]
    }),
  )
}
