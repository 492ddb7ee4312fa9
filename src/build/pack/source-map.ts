const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

function vlq(value: number): string {
  let text = ''
  let rest = value < 0 ? (-value << 1) | 1 : value << 1
  do {
    text += DIGITS[(rest & 31) | (rest > 31 ? 32 : 0)]
    rest >>>= 5
  } while (rest > 0)
  return text
}

/** Some lines of a generated file: the whole of a source, or lines that come from none. */
export interface Stretch {
  text: string
  source?: string
}

/** Joins stretches, and adds a map that leads each line to its source, so that a stack trace names the app's file. */
export function withSourceMap(stretches: Stretch[]): string {
  const sources: string[] = []
  let lastLine = 0
  const mappings = stretches.flatMap(({ text, source }) =>
    text.split('\n').map((_, line) => {
      if (source === undefined) return ''
      const nextSource = line === 0 && sources.push(source) > 1
      const segment = `A${vlq(Number(nextSource))}${vlq(line - lastLine)}A`
      lastLine = line
      return segment
    }),
  )
  const map = JSON.stringify({ version: 3, sources, names: [], mappings: mappings.join(';') })
  const code = stretches.map(({ text }) => text).join('\n')
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}\n`
}
