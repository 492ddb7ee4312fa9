// A site's languages, as the manifest and the types have them.
import type { Site } from '../site.ts'
import { languagesByCountry } from './countries.ts'
import type { VocabularyFolder } from './folders.ts'
import { pageKey, termsIn } from './languages.ts'
import type { Entry } from './parse.ts'
import { ordinalOf } from './plurals.ts'

const quote = JSON.stringify

/** Terms are a string of JSON, which an isolate passes over at start-up far more quickly than an object. */
function emitVocabulary(folder: VocabularyFolder, tags: string[]): string {
  const tables = new Map(tags.map((tag) => [tag, termsIn(folder, tag, tags)]))
  // A language that the site does not speak gives only the terms that no other has.
  for (const [tag, terms] of folder.languages) {
    const isNew = ([name]: [string, Entry]): boolean => ![...tables.values()].some((table) => table.has(name))
    if (!tables.has(tag)) tables.set(tag, new Map([...terms].filter(isNew)))
  }
  const fields = [...tables]
    .filter(([, terms]) => terms.size > 0)
    .map(
      ([tag, terms]) =>
        `  ${quote(tag)}: ${quote(quote([...terms].map(([name, { term }]) => [name, term])))},\n`,
    )
  return `{\n${fields.join('')}}`
}

/** Emits each vocabulary once, however many sites have it. */
export class LanguageEmitter {
  /** The names of constants, by their code. */
  readonly #constants = new Map<string, string>()

  declarations(): string[] {
    return [...this.#constants].map(([code, name]) => `const ${name} = ${code};`)
  }

  fields({ languages }: Site, development: boolean): string[] {
    if (!languages) return []
    const { tags, folders, pages, isBorrowed } = languages
    const names = new Map(folders.map((folder) => [folder, this.#constant(emitVocabulary(folder, tags))]))
    const whole = folders.filter(({ path }) => !path)
    const site = whole.find(({ mount }) => !mount)
    const applications = whole.flatMap((each) =>
      each.mount ? `, ${quote(each.mount.id)}: ${names.get(each)}` : [],
    )
    const byPage = [...pages].map(
      ([key, own]) => `${quote(key)}: [${own.map((each) => names.get(each)).join(', ')}]`,
    )
    const fields = [
      `tags: ${quote(tags)}`,
      tags.length > 1 && `countries: ${quote(languagesByCountry(tags))}`,
      site && `site: ${names.get(site)}`,
      // An application may be called constructor.
      `applications: { __proto__: null${applications.join('')} }`,
      `pages: { ${byPage.join(', ')} }`,
      `ordinals: ${quote(Object.fromEntries(tags.map((tag) => [tag, ordinalOf(tag)])))}`,
      development && `flags: ${quote(isBorrowed ? 'unknown' : 'untranslated')}`,
    ]
    return [`languages: {\n${fields.flatMap((field) => (field ? `    ${field},\n` : [])).join('')}  }`]
  }

  #constant(code: string): string {
    if (!this.#constants.has(code)) this.#constants.set(code, `vocabulary${this.#constants.size}`)
    return this.#constants.get(code)!
  }
}

/** The key of a file's vocabularies, if it has any besides its bundle's. */
export function vocabularyOf(
  { tree, languages }: Pick<Site, 'tree' | 'languages'>,
  file: string,
): string | undefined {
  const key = pageKey(tree, file)
  return languages?.pages.has(key) ? key : undefined
}

/** The body of the interface `Terms`. */
export function emitTermTypes(sites: Site[]): string[] {
  const names = sites
    .flatMap(({ languages }) => languages?.folders ?? [])
    .flatMap(({ languages }) => [...languages.values()].flatMap((terms) => [...terms.keys()]))
  const fields = [...new Set(names)].map((name) => `    ${quote(name)}: true`)
  return fields.length > 0 ? ['  interface Terms {', ...fields, '  }'] : []
}
