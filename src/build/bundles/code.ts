// The paths by which the output imports a site's code.
import { posix } from 'node:path'
import type { Module } from '../module.ts'
import { OUTPUT, outputPath, requestFrom } from '../output.ts'
import { findImport } from '../views/resolve.ts'
import { codeFiles } from './modules.ts'
import type { Tree } from './tree.ts'

/** Where copies go, below the output folder. */
const COPIES = 'copies'

/** The app's file for one that a bundler names, which may be a copy. */
export function originalOf(file: string): string {
  const [, copied] = new RegExp(`^${OUTPUT}[^/]*/${COPIES}/[^/]*/(.*)`).exec(file) ?? []
  return (
    copied?.replace(/(?<=^|\/)_(up|packages)(?=\/)/g, (_, name) => (name === 'up' ? '..' : 'node_modules')) ??
    file
  )
}

/**
 * A bundler reads only UTF-8, and knows nothing of overrides. So it is given copies: of all the code where any is
 * UTF-16, and for each site, of an application whose code that site finds in more than one layer.
 */
export class Code {
  readonly modules: Map<string, Module>
  readonly #tree: Tree
  readonly #site: string
  readonly #hasUtf16: boolean
  readonly #layered: Set<string>

  constructor(tree: Tree, site: string, modules: Map<string, Module>) {
    this.modules = modules
    this.#tree = tree
    this.#site = site
    this.#hasUtf16 = [...modules.values()].some(({ source }) => source.encoding?.startsWith('utf-16'))
    const homes = tree.mounts.some(({ layers }) => layers.length > 1)
      ? codeFiles(tree).map((file) => tree.homeOf(file))
      : []
    this.#layered = new Set(
      homes.flatMap(({ mount, folder }) => (mount && folder !== mount.layers.at(-1) ? mount.id : [])),
    )
  }

  /** A file's path from the output folder, or that of its copy. */
  pathOf(file: string): string {
    const { mount } = this.#tree.homeOf(file)
    const set = mount && this.#layered.has(mount.id) ? `site-${this.#site}` : this.#hasUtf16 && 'utf-8'
    return set && this.modules.has(file) ? `./${COPIES}/${set}/${outputPath(file)}` : `../${file}`
  }

  /** Those of these files that have copies, with each relative import led to what it means. */
  copies(files: string[]): [path: string, text: string][] {
    return files.flatMap((file): [string, string][] => {
      const path = this.pathOf(file)
      if (path.startsWith('..')) return []
      const { source, requests } = this.modules.get(file)!
      let { text } = source
      const spans = new Map(requests.map(({ start, end }) => [start, end]))
      for (const [start, end] of [...spans].sort(([a], [b]) => b - a)) {
        const request = text.slice(start + 1, end - 1)
        if (!/^\.\.?(?:\/|$)/.test(request)) continue
        const meant = posix.join(posix.dirname(file), request)
        const target = this.pathOf(findImport(this.#tree, meant) ?? meant)
        text = text.slice(0, start) + JSON.stringify(requestFrom(path, target)) + text.slice(end)
      }
      return [[path.slice(2), text]]
    })
  }
}
