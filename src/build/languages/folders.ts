// Reads the vocabulary/ of a site or an application.
import { posix } from 'node:path'
import type { Mount } from '../bundles/applications.ts'
import type { Tree } from '../bundles/tree.ts'
import { listFiles } from '../files.ts'
import { failFile, problemAt, type Report } from '../problem.ts'
import { readSource } from '../source.ts'
import { type Entry, parseVocabulary } from './parse.ts'
import { commonTagOf, tagOf } from './tags.ts'

/** The files of one folder, which are one vocabulary in several languages. */
export interface VocabularyFolder {
  mount: Mount | undefined
  /** The page or folder of routes/ that it is for, or '' for the whole bundle. */
  path: string
  /** The terms of each language, by name. */
  languages: Map<string, Map<string, Entry>>
  /** The file of each language, in the nearest layer. */
  files: Map<string, string>
}

/** Gives nothing for a file that is plainly something else, such as a note for translators. */
function languageOf(file: string): string | undefined {
  const { name, ext } = posix.parse(file)
  if (/^\.jsonc?$/i.test(ext)) {
    const remedy = "call it fr.json or pt-BR.json, say, and put a page's in a folder named after the page"
    return tagOf(name) ?? failFile(file, `${name} is not a language; ${remedy}`)
  }
  return commonTagOf(name) && failFile(file, `a vocabulary is JSON; write this as ${name}.json`)
}

/** A site's layer of an application adds to the application's terms, so that it need not repeat them all. */
export function readVocabularies(tree: Tree, mount: Mount | undefined, report: Report): VocabularyFolder[] {
  const folders = new Map<string, VocabularyFolder>()
  const read = (top: string, file: string): void => {
    const language = languageOf(file)
    if (!language) return
    const path = posix.dirname(file).slice(top.length + 1)
    const folder = folders.get(path) ?? { mount, path, languages: new Map(), files: new Map() }
    folders.set(path, folder)
    const twin = folder.files.get(language) as string | undefined
    if (twin?.startsWith(top)) failFile(file, `${twin} is in ${language} too; keep one of them`)
    folder.files.set(language, file)
    const terms = parseVocabulary(readSource(tree.root, file), language)
    folder.languages.set(language, new Map([...(folder.languages.get(language) ?? []), ...terms]))
  }
  for (const layer of mount?.layers.toReversed() ?? [tree.folder]) {
    const top = `${layer}vocabulary`
    for (const file of listFiles(tree.root, top)) report.attempt(() => read(top, file))
  }
  return [...folders.values()]
}

/** A language may show a plural's count or leave it out. Any other value must have its place in each. */
export function checkPlaceholders({ languages }: VocabularyFolder, report: Report): void {
  const firsts = new Map<string, Entry>()
  for (const [name, entry] of [...languages.values()].flatMap((terms) => [...terms])) {
    const first = firsts.get(name) ?? entry
    firsts.set(name, first)
    const isCounted = typeof first.term !== 'string' || typeof entry.term !== 'string'
    const [own, wanted] = [entry, first].map(({ placeholders }) => {
      const names = [...placeholders].filter((each) => !isCounted || each !== 'count').sort()
      return names.map((each) => `{${each}}`).join(', ') || 'no placeholder'
    })
    const message = `${name} has ${own} here, but ${wanted} in ${first.source.file}; give it the same in both`
    if (own !== wanted) report.errors.push(problemAt(entry, message))
  }
}
