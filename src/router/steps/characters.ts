import { ESCAPE } from '../uri.ts'

/** Decoded code points, with escaped delimiters negated, and where each starts in the text. */
interface Characters {
  codes: number[]
  offsets: number[]
}

export function charactersOf(text: string): Characters {
  const codes: number[] = []
  const offsets: number[] = []
  let at = 0
  const copyUpTo = (end: number): void => {
    while (at < end) {
      const code = text.codePointAt(at)!
      codes.push(code)
      offsets.push(at)
      at += code > 0xffff ? 2 : 1
    }
  }
  if (text.includes('%')) {
    for (const { 1: valid, index } of text.matchAll(ESCAPE)) {
      if (!valid) continue
      copyUpTo(index)
      const character = decodeURIComponent(valid)
      codes.push(character.codePointAt(0)! * ('/,;=&'.includes(character) ? -1 : 1))
      offsets.push(at)
      at += valid.length
    }
  }
  copyUpTo(text.length)
  offsets.push(at)
  return { codes, offsets }
}
