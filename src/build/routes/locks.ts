import type { Tree } from '../bundles/tree.ts'
import { CODE } from '../files.ts'
import { literalExport, type Shape } from '../literal.ts'
import { type Module, parseModule } from '../module.ts'
import { fail } from '../problem.ts'
import { readSource } from '../source.ts'
import { CODE_EXTENSIONS, findView } from '../views/resolve.ts'
import type { FolderFiles } from './scan.ts'

export const LOCKS: Shape = {
  list: { matching: /^\S(?:.*\S)?$/, wanted: "the name of a key, such as 'Admin'" },
}

/** What a module's `export const locks` lists. */
export function declaredLocks(module: Module | undefined): string[] {
  return (module && (literalExport(module.exports, 'locks', LOCKS) as string[] | undefined)) ?? []
}

/** The locks of a folder and of all above it. */
export function folderLocks(folder: FolderFiles | undefined): string[] {
  return folder ? [...new Set([...folderLocks(folder.parent), ...folder.locks])] : []
}

/** Fails where a lock was meant and there is none: it or its file is misnamed, or an override has left it out. */
export function checkLocksKept(tree: Tree, { source, exports }: Module): void {
  if (exports.has('locks')) {
    // Among the files that are no routes, only middleware and the controller of a partial have locks.
    const isStray = /\/_(?!(?:middleware|layout|404|500|identity)\.\w+$)[^/]*$/.test(source.file)
    const isController =
      ['GET', 'POST', 'ALL'].some((name) => exports.has(name)) ||
      findView(tree, source.file.replace(CODE, ''))
    if (isStray && !isController)
      fail(
        exports.get('locks')!,
        "this would guard nothing; a folder's locks go in a file called _middleware.ts",
      )
    return
  }
  const [name, near] =
    [...exports].find(([each, { value }]) => /^locks?$/i.test(each) && value?.type === 'ArrayExpression') ??
    []
  if (near) fail(near, `this would guard nothing; rename ${name} to locks`)

  const stems = tree.homeOf(source.file).mount
    ? CODE_EXTENSIONS.map((each) => source.file.replace(CODE, each))
    : []
  const original = stems.length > 0 && tree.first(stems, (file) => file !== source.file)
  const lost = original ? declaredLocks(parseModule(readSource(tree.root, original))) : []
  if (lost.length > 0)
    fail(
      { source, at: 0 },
      `this replaces ${original}, and would drop its locks; add export const locks = ${JSON.stringify(lost)}, or [] to open it`,
    )
}
