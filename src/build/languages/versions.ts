// Finds the views that are another's version in a language, as about.fr.op is of about.op.
import type { Tree } from '../bundles/tree.ts'
import { VIEW } from '../files.ts'
import { problemWith, type Report } from '../problem.ts'
import { isFormat } from '../views/format.ts'
import { commonTagOf, serving, tagOf } from './tags.ts'

/** For each view that has versions, the file for each of the site's languages that has one. */
export type Versions = Map<string, Map<string, string>>

const VERSION = /^(.*[^/])\.([\w-]+)(\.op|\.html)$/

/**
 * Takes every version out of the tree, so that no address or name leads to one past its page's locks. That
 * includes those in a language that the site does not speak, or no longer does.
 */
export function takeVersions(tree: Tree, spoken: string[], report: Report): Versions {
  const found: Versions = new Map()
  for (const mount of [undefined, ...tree.mounts]) {
    const layers = mount?.layers ?? [tree.folder]
    const depthOf = (file: string): number => layers.indexOf(tree.homeOf(file).folder)
    const views = [...tree.list('routes', mount)].filter(([name]) => VIEW.test(name))
    for (const [name, file] of views) {
      const [, stem, written, extension] = VERSION.exec(name) ?? []
      const tag = stem && !isFormat(written) && tagOf(written)
      if (!tag) continue
      const [, usual] = views.find(([other]) => other.replace(VIEW, '') === stem) ?? []
      const isSpoken = spoken.some((each) => serving(each, [tag], []).length > 0)
      if (!isSpoken && !(usual && commonTagOf(written))) continue
      for (const layer of layers)
        for (const each of ['.op', '.html']) tree.hidden.add(`${layer}${stem}.${written}${each}`)

      const note = (list: Report['errors'], message: string): number => list.push(problemWith(file, message))
      const twin = usual && found.get(usual)?.get(tag)
      if (!usual)
        note(report.errors, `this is the ${tag} version of a view that is missing; add ${stem}${extension}`)
      else if (depthOf(file) > depthOf(usual)) continue
      else if (!usual.endsWith(extension))
        note(report.errors, `this is a version of ${usual}; write both in one syntax`)
      else if (twin) note(report.errors, `${twin} is in ${tag} too; keep one of them`)
      else if (isSpoken) found.set(usual, (found.get(usual) ?? new Map()).set(tag, file))
      else if (!mount)
        note(
          report.warnings,
          `this is never shown, as the site does not speak ${tag}; add it to languages in ${tree.folder}rotas.config.ts`,
        )
    }
  }
  const bySpoken = (files: Map<string, string>): Map<string, string> =>
    new Map(
      spoken.flatMap((tag) =>
        serving(tag, [...files.keys()], spoken)
          .slice(0, 1)
          .map((each) => [tag, files.get(each)!]),
      ),
    )
  return new Map([...found].map(([usual, files]) => [usual, bySpoken(files)]))
}
