import { posix } from 'node:path'
import { CODE, VIEW } from '../files.ts'
import { problemWith, type Report } from '../problem.ts'

/** A controller and a view of one name, either of which may be missing. */
export interface PageFiles {
  /** The controller if there is one, or else the view. */
  file: string
  code?: string
  view?: string
  /** The name without its extension. */
  stem: string
  folder: FolderFiles
}

export interface FolderFiles {
  /** The names of the folders down to this one, from routes/. */
  segments: string[]
  parent: FolderFiles | undefined
  special: Partial<Record<SpecialName, PageFiles>>
}

export const SPECIAL_NAMES = ['_middleware', '_layout', '_404', '_500'] as const
export type SpecialName = (typeof SPECIAL_NAMES)[number]

const STATIC = /\.(?:css|png|jpe?g|gif|webp|avif|svg|ico|woff2?|pdf)$/i

/** The nearest folder that has special files of its own, or routes/ itself. */
export function governing(folder: FolderFiles): FolderFiles {
  return folder.parent && Object.keys(folder.special).length === 0 ? governing(folder.parent) : folder
}

/** Sorts the files under routes/ into routes, and the folders that govern them. */
export function scanRoutes(files: string[], report: Report): { pages: PageFiles[]; folders: FolderFiles[] } {
  const folders = new Map<string, FolderFiles>()
  const pages = new Map<string, PageFiles>()

  const folderAt = (path: string): FolderFiles => {
    let folder = folders.get(path)
    if (!folder) {
      const parent = path === 'routes' ? undefined : folderAt(posix.dirname(path))
      folders.set(path, (folder = { segments: path.split('/').slice(1), parent, special: {} }))
    }
    return folder
  }
  folderAt('routes')

  for (const file of files) {
    const { dir, name: stem } = posix.parse(file)
    const special = SPECIAL_NAMES.find((name) => name === stem)
    // A guard that is passed over would leave its folder open.
    if (!special && /\/_middleware(?:\/index)?\.\w+$/i.test(file) && CODE.test(file)) {
      report.errors.push(
        problemWith(file, 'this would never run; middleware is a file called _middleware.ts'),
      )
    }
    if (dir.includes('/_') || (stem[0] === '_' && !special)) continue
    const role = CODE.test(file) ? 'code' : VIEW.test(file) ? 'view' : undefined
    if (!role) {
      const lower = file.replace(/(?:\.d)?\.\w+$/i, (extension) => extension.toLowerCase())
      if (CODE.test(lower) || VIEW.test(lower))
        report.errors.push(
          problemWith(file, `an extension is in lower case; rename this to ${posix.basename(lower)}`),
        )
      if (STATIC.test(file))
        report.warnings.push(problemWith(file, 'this is not served from here; move it to public/'))
      continue
    }
    const page = pages.get(`${dir}/${stem}`) ?? { file, stem, folder: folderAt(dir) }
    pages.set(`${dir}/${stem}`, page)
    if (page[role]) {
      report.errors.push(
        problemWith(file, `this claims the same address as ${page[role]}; rename or remove one of them`),
      )
    }
    page[role] = file
    page.file = page.code ?? file
    if (special) page.folder.special[special] = page
  }
  const routes = [...pages.values()].filter(({ stem }) => stem[0] !== '_')
  return { pages: routes, folders: [...folders.values()].filter((folder) => governing(folder) === folder) }
}
