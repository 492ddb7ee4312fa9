import { posix } from 'node:path'
import type { Mount } from '../bundles/applications.ts'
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
  /** The names of the folders down to this one, from the site's routes/. An application's start with its prefix. */
  segments: string[]
  parent: FolderFiles | undefined
  special: Partial<Record<SpecialName, PageFiles>>
  /** Its own locks, without those of the folders above. */
  locks: string[]
  /** The application that it is in. */
  mount: Mount | undefined
}

export const SPECIAL_NAMES = ['_middleware', '_layout', '_404', '_500', '_identity'] as const
export type SpecialName = (typeof SPECIAL_NAMES)[number]

const STATIC = /\.(?:css|png|jpe?g|gif|webp|avif|svg|ico|woff2?|pdf)$/i

/** The nearest folder that has special files or locks of its own, or routes/ itself. */
export function governing(folder: FolderFiles): FolderFiles {
  return folder.parent && Object.keys(folder.special).length + folder.locks.length === 0
    ? governing(folder.parent)
    : folder
}

export interface Scan {
  /** The files that are routes. */
  pages: PageFiles[]
  folderOf: Map<string, FolderFiles>
  /** The folder with a name such as `routes/admin`. It is made if no file has led to it. */
  folderAt: (name: string) => FolderFiles
  folders: () => FolderFiles[]
}

/** Sorts the files under one bundle's routes/, by their names there, into routes and folders below `top`. */
export function scanRoutes(files: Map<string, string>, top: FolderFiles, report: Report): Scan {
  const folders = new Map([['routes', top]])
  const folderOf = new Map<string, FolderFiles>()
  const pages = new Map<string, PageFiles>()

  const folderAt = (name: string): FolderFiles => {
    let folder = folders.get(name)
    if (!folder) {
      const parent = folderAt(posix.dirname(name))
      const segments = [...parent.segments, posix.basename(name)]
      folders.set(name, (folder = { segments, parent, special: {}, locks: [], mount: top.mount }))
    }
    return folder
  }

  for (const [name, file] of files) {
    const { dir, name: stem } = posix.parse(name)
    folderOf.set(file, folderAt(dir.replace(/\/_.*/, '')))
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
    if (/\/:\w/.test(name))
      report.warnings.push(problemWith(file, 'a colon is only text here; for a parameter, write [name]'))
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
  return { pages: routes, folderOf, folderAt, folders: () => [...folders.values()] }
}
