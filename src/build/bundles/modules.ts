// The code that the build reads.
import { CODE } from '../files.ts'
import { type Module, parseModule } from '../module.ts'
import type { Report } from '../problem.ts'
import { readSource } from '../source.ts'
import type { Tree } from './tree.ts'

export function codeFiles(tree: Tree): string[] {
  const lists = [undefined, ...tree.mounts].flatMap((mount) => [
    tree.list('routes', mount),
    tree.list('models', mount),
  ])
  return lists.flatMap((list) => [...list.values()]).filter((file) => CODE.test(file))
}

/** Parses the code under routes/ and models/ in every bundle. */
export function readModules(trees: Tree[], report: Report): Map<string, Module> {
  const modules = new Map<string, Module>()
  for (const file of new Set(trees.flatMap(codeFiles)))
    report.attempt(() => modules.set(file, parseModule(readSource(trees[0].root, file))))
  return modules
}
