const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?\*\//g

/** SQL without its strings, quoted names and comments. */
export function bareSql(text: string): string {
  return text.replace(QUOTED, ' ')
}

/** The same, with all else left at its offset. */
export function blankQuoted(text: string): string {
  return text.replace(QUOTED, ({ length }) => ' '.repeat(length))
}
