import { folderLocks } from '../routes/locks.ts'
import type { Route } from '../routes/route.ts'
import { type FolderFiles, governing, type PageFiles } from '../routes/scan.ts'
import { inherited } from '../routes/special.ts'
import type { Site } from '../site.ts'
import { emitLoaders } from './pages.ts'
import { Constants } from './constants.ts'

const quote = JSON.stringify

/** Emits a site's folders, each with all that it inherits. A route with locks of its own gets one of its own. */
export class FolderEmitter {
  readonly #site: Site
  readonly #prefix: string
  readonly #indexes: Map<FolderFiles, number>
  readonly #constants = new Constants()
  readonly #folders: string[]

  /** `prefix` keeps apart the constants of several sites. */
  constructor(site: Site, prefix: string) {
    this.#site = site
    this.#prefix = prefix
    this.#indexes = new Map(site.folders.map((folder, i) => [folder, i]))
    this.#folders = site.folders.map((folder) => this.#folder(folder, []))
  }

  /** The name of the constant for a special file. */
  special(page: PageFiles): string {
    const loaders = emitLoaders(this.#site, page, { isMiddleware: page.stem === '_middleware' })
    return this.#constants.nameFor(
      `${this.#prefix}special`,
      `{ ${[`folder: ${this.#indexOf(page.folder)}`, ...loaders].join(', ')} }`,
    )
  }

  /** The index of a route's folder. */
  folderFor({ page: { folder }, locks, isExempt }: Route): number {
    const inheritedLocks = folderLocks(folder)
    const own = locks.filter((lock) => !inheritedLocks.includes(lock))
    if (own.length === 0 && !(isExempt && inheritedLocks.length > 0)) return this.#indexOf(folder)
    const code = this.#folder(folder, own, isExempt)
    const known = this.#folders.indexOf(code, this.#indexes.size)
    return known < 0 ? this.#folders.push(code) - 1 : known
  }

  folders(): string[] {
    return this.#folders
  }

  declarations(): string[] {
    return this.#constants.declarations()
  }

  #indexOf(folder: FolderFiles): number {
    return this.#indexes.get(governing(folder))!
  }

  #lock(locks: string[], folder: FolderFiles): string[] {
    return locks.length > 0
      ? [
          this.#constants.nameFor(
            `${this.#prefix}lock`,
            `rotas.lock(${quote(locks)}, ${this.#indexOf(folder)})`,
          ),
        ]
      : []
  }

  /** A folder's locks come after its middleware, which may be what finds out who the visitor is. */
  #middleware(folder: FolderFiles | undefined, isOpen: boolean): string[] {
    if (!folder) return []
    const { parent, special, locks } = folder
    return [
      ...this.#middleware(parent, isOpen),
      ...(special._middleware ? [this.special(special._middleware)] : []),
      ...this.#lock(isOpen ? [] : locks, folder),
    ]
  }

  /** The sign-in page is open, and so has none of the layouts or error pages that stand behind a lock. */
  #folder(folder: FolderFiles, locks: string[], isOpen = false): string {
    const names = (name: '_404' | '_500' | '_layout'): string[] =>
      inherited(folder, name)
        .filter((page) => !isOpen || folderLocks(page.folder).length === 0)
        .map((page) => this.special(page))
    const middleware = [...this.#middleware(folder, isOpen), ...this.#lock(isOpen ? [] : locks, folder)]
    return `{ middleware: [${middleware.join(', ')}], layouts: [${names('_layout').join(', ')}], notFound: ${names('_404')[0]}, error: ${names('_500')[0]} }`
  }
}
