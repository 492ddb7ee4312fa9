import type { WriteStream } from 'node:tty'

const CODES = { bold: 1, red: 31 }

/** Styles text for a stream, if that is a terminal that wants colour. `NO_COLOR` and `TERM=dumb` say that it does not. */
export function paint(stream: WriteStream, style: keyof typeof CODES, text: string): string {
  return stream.isTTY && stream.hasColors() ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text
}
