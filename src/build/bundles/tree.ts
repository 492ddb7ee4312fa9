import { statSync } from 'node:fs'
import { join } from 'node:path'
import { CODE, listFiles, VIEW } from '../files.ts'
import type { Mount } from './applications.ts'

/** Where a file stands: in which application, if any, and in which of its layers or else the site's folder. */
interface Home {
  mount: Mount | undefined
  folder: string
}

/** A view replaces one of its name in either syntax, and a module one with any extension. */
function identityOf(name: string): string {
  return name.startsWith('routes/') || name.startsWith('models/')
    ? name.replace(VIEW, '.op').replace(CODE, '.ts')
    : name
}

/** A site's files, and those of its applications as that site has overridden them. Paths are from the app's root. */
export class Tree {
  readonly root: string
  /** The site's folder: '' or ending in a slash. */
  readonly folder: string
  readonly mounts: Mount[]
  /** Files that are neither listed nor found: the versions of views in other languages. */
  readonly hidden = new Set<string>()
  readonly #listings = new Map<string, string[]>()

  constructor(root: string, folder = '', mounts: Mount[] = []) {
    this.root = root
    this.folder = folder
    this.mounts = mounts
  }

  homeOf(path: string): Home {
    for (const mount of this.mounts) {
      const folder = mount.layers.find((layer) => path.startsWith(layer))
      if (folder) return { mount, folder }
    }
    return { mount: undefined, folder: this.folder }
  }

  /** The files below a folder, such as `routes`, of the site or an application, by their names in that bundle. */
  list(folder: string, mount?: Mount): Map<string, string> {
    const files = new Map<string, string>()
    for (const layer of mount?.layers ?? [this.folder]) {
      const taken = new Set([...files.keys()].map(identityOf))
      for (const file of this.#listed(layer + folder)) {
        const name = file.slice(layer.length)
        if (!taken.has(identityOf(name)) && !this.hidden.has(file)) files.set(name, file)
      }
    }
    return files
  }

  /** The first of these paths that is a file. In an application, each layer is searched in turn. */
  first(paths: string[], accepts = (_file: string): boolean => true): string | undefined {
    const { mount, folder } = this.homeOf(paths[0])
    const all = mount
      ? mount.layers.flatMap((layer) => paths.map((path) => layer + path.slice(folder.length)))
      : paths
    return all.find((file) => !this.hidden.has(file) && this.#isFile(file) && accepts(file))
  }

  #listed(folder: string): string[] {
    if (!this.#listings.has(folder)) this.#listings.set(folder, listFiles(this.root, folder))
    return this.#listings.get(folder)!
  }

  #isFile(file: string): boolean {
    try {
      return statSync(join(this.root, file), { throwIfNoEntry: false })?.isFile() ?? false
    } catch {
      // A part of the path is itself a file.
      return false
    }
  }
}
