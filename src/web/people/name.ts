/** Long enough for any email address. */
export const MAX_NAME = 254

/** A name as it is stored and shown, or `undefined` if it cannot be one. */
export function tidyName(typed: string): string | undefined {
  if (typed.length > 4 * MAX_NAME || /[\p{Cs}\p{Bidi_Control}]/u.test(typed)) return undefined
  const name = typed.normalize('NFC').replace(/\s+/g, ' ').trim()
  return /\p{Cc}/u.test(name) || [...name].length > MAX_NAME || !handleOf(name) ? undefined : name
}

/** One spelling for names that differ only by case, width or invisible characters. It is stored, so it cannot change. */
export function handleOf(name: string): string {
  // Going through upper case joins ß with ss, and ς with σ.
  const folded = name.normalize('NFKC').toLowerCase().toUpperCase().toLowerCase()
  return folded
    .replace(/\p{DI}/gu, '')
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .trim()
}
