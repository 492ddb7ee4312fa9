/** Latin letters that Unicode does not take apart into a letter and a mark. */
const LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  ħ: 'h',
  ı: 'i',
}

/** Text in lower case and with no accents on Latin letters. Other scripts keep their marks, which tell words apart. */
export function fold(text: string): string {
  if (!/[^\0-@[-~]/.test(text)) return text
  return text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[ßæœþøđðłħı]/g, (letter) => LETTERS[letter])
    .replace(/(?<=[a-z])[\u0300-\u036f]+/g, '')
    .normalize('NFC')
    .replaceAll('ς', 'σ')
}
