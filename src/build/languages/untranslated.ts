import { posix } from 'node:path'
import { CODE } from '../files.ts'
import { distinct, type Problem, problemAt } from '../problem.ts'
import type { Site } from '../site.ts'
import type { VocabularyFolder } from './folders.ts'
import { type SiteLanguages, termsIn } from './languages.ts'
import { serving } from './tags.ts'
import { termsInModule } from './uses.ts'

type Checked = Pick<Site, 'tree' | 'languages' | 'runTimeViews'>

/** Where a site would add a term. An application may be a package, so its terms go in the site's own vocabulary. */
function fileFor(
  { tree }: Checked,
  { tags, folders }: SiteLanguages,
  tag: string,
  folder?: VocabularyFolder,
): string {
  const path = folder && !folder.mount ? folder.path : ''
  const files = folders.find((each) => !each.mount && each.path === path)?.files ?? new Map<string, string>()
  return (
    files.get(serving(tag, [...files.keys()], tags)[0]) ??
    posix.join(`${tree.folder}vocabulary`, path, `${tag}.json`)
  )
}

function lacking(site: Checked, languages: SiteLanguages): Problem[] {
  const { tags, folders } = languages
  const top = folders.find(({ mount, path }) => !mount && !path)
  return folders.flatMap((folder) => {
    // Reversed, so that a term is shown in the default language where that has it.
    const all = [...new Map([...folder.languages.values()].reverse().flatMap((terms) => [...terms]))]
    return tags.flatMap((tag) => {
      // A site's own terms may be an application's, put into a language that the application lacks.
      const others = folder === top ? folders.filter(({ mount }) => mount) : folder.mount && top ? [top] : []
      const sources = [folder, ...others].map((each) => termsIn(each, tag, tags))
      const file = fileFor(site, languages, tag, folder)
      return all
        .filter(([name]) => name !== 'ordinal' && !sources.some((terms) => terms.has(name)))
        .map(([name, entry]) => ({
          ...problemAt(entry, `${name} is not translated into ${tag}; add it to ${file}`),
          term: { name, file },
        }))
    })
  })
}

function unknown(site: Checked, languages: SiteLanguages): Problem[] {
  const { tags, folders, uses } = languages
  const inCode = site.runTimeViews.sources.filter(({ file }) => CODE.test(file)).flatMap(termsInModule)
  const problems = [...uses, ...inCode].flatMap(([name, place]) => {
    // Any page may include a partial, so a term of any page's will do.
    const { mount } = site.tree.homeOf(place.source.file)
    const isKnown = folders
      .filter((folder) => !mount || !folder.mount || folder.mount === mount)
      .some((folder) => [...folder.languages.values()].some((terms) => terms.has(name)))
    const file = fileFor(site, languages, tags[0])
    const message = `no vocabulary has the term ${name}; add it to ${file}, or mend the name`
    return isKnown ? [] : { ...problemAt(place, message), term: { name, file } }
  })
  return distinct(problems)
}

/** The terms that one of a site's languages lacks, and those that its views or code name and no language has. */
export function findUntranslated(site: Checked): Problem[] {
  const { languages } = site
  if (!languages) return []
  const problems = [...(languages.isBorrowed ? [] : lacking(site, languages)), ...unknown(site, languages)]
  return problems.sort((a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line || a.column - b.column)
}
