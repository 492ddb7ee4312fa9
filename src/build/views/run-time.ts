// Finds the uses of `web.page` and `web.pageInline`, so that an app carries them only if it has any.
import { posix } from 'node:path'
import type { Code } from '../bundles/code.ts'
import { codeFiles } from '../bundles/modules.ts'
import type { Tree } from '../bundles/tree.ts'
import { CODE, VIEW } from '../files.ts'
import { fail, Report, type Source } from '../problem.ts'
import { SPECIAL_NAMES } from '../routes/scan.ts'
import { readSource } from '../source.ts'
import type { Views } from './compile.ts'
import { findImport, findView, pathsOf } from './resolve.ts'

export interface RunTimeUses {
  /** The file for each name that `web.page` takes. */
  pages: Map<string, string> | undefined
  hasInline: boolean
  /** The site's code and views, with all that they import from it. */
  sources: Source[]
}

const PAGE_CALL = /(\bweb\s*)?[.:]page\s*\(\s*(?:(['"`])([^'"`$\n]*)\2\s*[,)])?/g
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]*)['"]/g

function isInComment({ text }: Source, at: number): boolean {
  return /(?:^|\s)\/[/*]|^\s*\*/.test(text.slice(text.lastIndexOf('\n', at) + 1, at))
}

/** A view that is never a route. Only these answer to a computed name, which could otherwise skip middleware. */
function isPartial(file: string): boolean {
  return (
    VIEW.test(file) && file.includes('/_') && !SPECIAL_NAMES.some((name) => name === posix.parse(file).name)
  )
}

/** Reads a site's code and views, and all that they import. Compiles the views that they may ask for. */
export function findRunTimeUses(tree: Tree, { modules }: Code, views: Views, report: Report): RunTimeUses {
  const uses: RunTimeUses = { pages: undefined, hasInline: false, sources: [] }
  const own = [...codeFiles(tree), 'worker.ts', 'worker.js'].flatMap(
    (file) => modules.get(file)?.source ?? [],
  )
  // Iteration reaches what is added on the way.
  const sources = new Map(own.map((source) => [source.file, source]))
  const addViews = (): void => {
    for (const { source } of views.compiled.values()) sources.set(source.file, source)
  }

  let hasPartials = false
  const addPartials = (pages: Map<string, string>): void => {
    if (hasPartials) return
    hasPartials = true
    for (const mount of [...tree.mounts, undefined]) {
      for (const [name, file] of [...tree.list('routes', mount)].filter(([each]) => isPartial(each))) {
        // One that is included as a part of a tag cannot also stand alone.
        const view = (sources.has(file) ? new Report() : report).attempt(() => views.page(file))
        if (view) pages.set(posix.join(mount?.id ?? '', posix.relative('routes', name)), file)
      }
    }
  }

  const readCall = (source: Source, { index: at, 1: receiver, 3: name }: RegExpExecArray): void => {
    const pages = (uses.pages ??= new Map())
    if (name === undefined) return addPartials(pages)
    const place = { source, at }
    const paths = pathsOf(tree, name, place, true)
    const file = paths.map((path) => findView(tree, path)).find(Boolean)
    const { mount } = tree.homeOf(source.file)
    if (file)
      pages.set((mount ? `${mount.id}/` : '') + name.replace(/^\.?\//, ''), views.page(file).source.file)
    else if (receiver && !isInComment(source, at))
      fail(place, `there is no view at ${paths[0]}; add it, or mend the name, which is relative to routes/`)
  }

  addViews()
  for (const source of sources.values()) {
    uses.hasInline ||= /\bpageInline\b/.test(source.text)
    for (const call of source.text.matchAll(PAGE_CALL)) {
      report.attempt(() => readCall(source, call))
      addViews()
    }
    for (const [, request] of source.text.matchAll(RELATIVE_IMPORT)) {
      const file = findImport(tree, posix.join(posix.dirname(source.file), request))
      // Whatever is wrong with such a file is the bundler's to report.
      const imported =
        file &&
        CODE.test(file) &&
        !sources.has(file) &&
        new Report().attempt(() => readSource(tree.root, file))
      if (imported) sources.set(file, imported)
    }
  }
  return { ...uses, sources: [...sources.values()] }
}
