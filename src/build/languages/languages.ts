// Works out which languages a site speaks, and where its terms come from.
import { posix } from 'node:path'
import type { Mount } from '../bundles/applications.ts'
import type { SiteBundle } from '../bundles/sites.ts'
import type { Tree } from '../bundles/tree.ts'
import type { Settings } from '../config.ts'
import { fail, failFile, type Place, problemWith, type Report } from '../problem.ts'
import { checkPlaceholders, readVocabularies, type VocabularyFolder } from './folders.ts'
import type { Entry } from './parse.ts'
import { serving, tagOf } from './tags.ts'
import { takeVersions, type Versions } from './versions.ts'

export interface SiteLanguages {
  /** The default is first. */
  tags: string[]
  /** Whether the site has none of its own, and only shows its applications in theirs. */
  isBorrowed: boolean
  /** The site's, and then each application's. In each, the bundle's default language is first. */
  folders: VocabularyFolder[]
  /** By `pageKey`, those for a page and its folders, nearest first. */
  pages: Map<string, VocabularyFolder[]>
  versions: Versions
  /** The terms that views name. They are noted as the views are compiled. */
  uses: [name: string, place: Place][]
}

/** What a controller and its view are listed by. */
export function pageKey(tree: Tree, file: string): string {
  const { mount, folder } = tree.homeOf(file)
  return `${mount?.id ?? ''}:${file.slice(`${folder}routes/`.length).replace(/\.\w+$/, '')}`
}

/** A folder's terms in one of the site's languages, with those that it inherits. */
export function termsIn({ languages }: VocabularyFolder, tag: string, spoken: string[]): Map<string, Entry> {
  const sources = serving(tag, [...languages.keys()], spoken).reverse()
  return new Map(sources.flatMap((each) => [...languages.get(each)!]))
}

function listedTags({ config: { languages = [] }, placeOf }: Settings): string[] {
  return languages.map((written, i) => {
    const place = placeOf('languages', String(i))
    const tag =
      tagOf(written) ?? fail(place, `${written} is not a language; write a tag such as 'fr' or 'pt-BR'`)
    if (languages.findIndex((other) => tagOf(other) === tag) < i)
      fail(place, `${tag} is listed twice; remove one`)
    return tag
  })
}

/** A bundle's languages, with its default first: those that it lists, or else those that it has files for. */
function tagsOf(settings: Settings | undefined, folders: VocabularyFolder[]): string[] {
  const listed = settings ? listedTags(settings) : []
  if (listed.length > 0) return listed
  const files = new Map(folders.flatMap((folder) => [...folder.files]))
  const tags = [...files.keys()]
  const first = tags.length < 2 ? tags[0] : (serving('en', tags, [])[0] as string | undefined)
  if (!first && tags.length > 0) {
    const setting = `languages: ['${tags.join("', '")}']`
    failFile(
      files.get(tags[0])!,
      `nothing says which language is the default; put it first in ${setting} in rotas.config.ts`,
    )
  }
  return first ? [...new Set([first, ...tags])] : []
}

function readBundle(
  { tree, settings }: SiteBundle,
  mount: Mount | undefined,
  report: Report,
): Pick<SiteLanguages, 'tags' | 'folders'> {
  const folders = readVocabularies(tree, mount, report)
  const config = mount ? mount.configs.findLast((each) => each.config.languages) : settings
  const tags = report.attempt(() => tagsOf(config, folders)) ?? ['en']
  for (const folder of folders) {
    const all = [...folder.languages.keys()]
    const used = tags.flatMap((tag) => serving(tag, all, tags))
    folder.languages = new Map([...used, ...all].map((tag) => [tag, folder.languages.get(tag)!]))
    checkPlaceholders(folder, report)
    for (const tag of mount ? [] : all.filter((each) => !used.includes(each))) {
      const message = `the site does not speak ${tag}; add it to languages in ${tree.folder}rotas.config.ts`
      report.warnings.push(problemWith(folder.files.get(tag)!, message))
    }
  }
  return { tags, folders }
}

function assignPages(tree: Tree, folders: VocabularyFolder[], report: Report): SiteLanguages['pages'] {
  const nearestFirst = folders.filter(({ path }) => path).sort((a, b) => b.path.length - a.path.length)
  const pages: SiteLanguages['pages'] = new Map()
  for (const mount of new Set(nearestFirst.map((folder) => folder.mount))) {
    for (const file of tree.list('routes', mount).values()) {
      const key = pageKey(tree, file)
      const own = nearestFirst.filter((each) => `${key}/`.startsWith(`${each.mount?.id ?? ''}:${each.path}/`))
      if (own.length > 0) pages.set(key, own)
    }
  }
  const used = new Set([...pages.values()].flat())
  for (const { path, files } of nearestFirst.filter((folder) => !used.has(folder))) {
    const message = `there is no page or folder ${posix.join('routes', path)} for these terms; rename their folder`
    report.warnings.push(problemWith([...files.values()][0], message))
  }
  return pages
}

/** Gives nothing for a site with no languages. It must run before the routes are scanned, as it hides some views. */
export function readLanguages(site: SiteBundle, report: Report): SiteLanguages | undefined {
  const { tree } = site
  const bundles = [undefined, ...tree.mounts].map((mount) => readBundle(site, mount, report))
  const isBorrowed = bundles[0].tags.length === 0
  const tags = isBorrowed ? bundles.flatMap((bundle) => bundle.tags).slice(0, 1) : bundles[0].tags
  const versions = takeVersions(tree, tags, report)
  if (tags.length === 0) return undefined
  const folders = bundles.flatMap((bundle) => bundle.folders)
  return { tags, isBorrowed, folders, pages: assignPages(tree, folders, report), versions, uses: [] }
}
