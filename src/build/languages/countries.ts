import { closest } from '../../web/languages/negotiate.ts'

/** Intl knows only each country's first language. These have others that millions read. */
const SECOND: Record<string, string[]> = {
  BE: ['fr', 'de'],
  BY: ['ru'],
  CA: ['fr'],
  CD: ['fr'],
  CH: ['fr', 'it'],
  DZ: ['fr'],
  FI: ['sv'],
  HT: ['fr'],
  IN: ['en'],
  KE: ['en'],
  LU: ['de'],
  MA: ['fr'],
  MG: ['fr'],
  ML: ['fr'],
  PH: ['en'],
  PK: ['en'],
  SN: ['fr'],
  TN: ['fr'],
}

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'.split('')

/** By country, which of a site's languages is read there. Those that get the default are left out. */
export function languagesByCountry(tags: string[]): Record<string, string> {
  const regions = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' })
  const entries = LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).flatMap((region) => {
    // An unknown country would otherwise be taken to read English.
    if (!regions.of(region) || region === 'ZZ' || region[0] === 'X') return []
    const read = [new Intl.Locale(`und-${region}`).maximize().language, ...(SECOND[region] ?? [])]
    const tag =
      read.map((language) => closest(tags, `${language}-${region}`)).find(Boolean) ??
      tags.find((each) => each.endsWith(`-${region}`))
    return tag && tag !== tags[0] ? [[region, tag]] : []
  })
  return Object.fromEntries(entries) as Record<string, string>
}
