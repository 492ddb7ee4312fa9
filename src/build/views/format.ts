import type { Format } from '../../html/context/context.ts'

/** What a view is written in, by the extension before its own: `feed.xml.op` is XML. */
const KINDS = new Map<string | undefined, [Format, string]>([
  ['xml', ['xml', 'application/xml']],
  ['rss', ['xml', 'application/rss+xml']],
  ['atom', ['xml', 'application/atom+xml']],
  ['svg', ['xml', 'image/svg+xml']],
  ['json', ['script', 'application/json']],
  ['webmanifest', ['script', 'application/manifest+json']],
  ['js', ['script', 'text/javascript']],
  ['css', ['style', 'text/css']],
  ['txt', ['plain', 'text/plain']],
  ['md', ['plain', 'text/markdown']],
  ['csv', ['plain', 'text/csv']],
  ['ics', ['plain', 'text/calendar']],
])

export function isFormat(extension: string): boolean {
  return KINDS.has(extension.toLowerCase())
}

/** A view's format and, unless that is HTML, its content type. */
export function formatOf(file: string): { format: Format; type?: string } {
  const kind = KINDS.get(/\.(\w+)\.\w+$/.exec(file)?.[1].toLowerCase())
  return kind ? { format: kind[0], type: `${kind[1]}; charset=utf-8` } : { format: 'html' }
}
