import { type Module, needExport } from '../module.ts'
import { fail, failFile } from '../problem.ts'
import { POLICY_EXPORTS } from './policy.ts'
import type { FolderFiles, PageFiles, SpecialName } from './scan.ts'

/** Checks a `_middleware`, `_layout`, `_404`, `_500` or `_identity` file. */
export function checkSpecial(page: PageFiles, module: Module | undefined): void {
  if (page.stem === '_middleware' && page.view)
    failFile(page.view, 'middleware has no view; name this file _layout')
  if (page.stem === '_layout' && !page.view)
    failFile(page.file, 'this layout has no view; add _layout.op beside it')
  const { parent, mount } = page.folder
  if (page.stem === '_identity' && (page.view || (parent && parent.mount === mount)))
    failFile(
      page.view ?? page.file,
      'this name is for the code that says who is signed in, at the top of routes/; move or rename it',
    )
  if (!module) return
  // It could bring in locks that nothing would enforce.
  if (module.starExport)
    fail(
      module.starExport,
      "the build cannot see through export *; name each one, as in export { default } from '...'",
    )
  const locks = module.exports.get('locks')
  if (locks && page.stem !== '_middleware')
    fail(locks, "a lock here would guard nothing; move it to the folder's _middleware.ts")
  if (page.stem === '_middleware')
    needExport(module, ['default', 'locks', ...POLICY_EXPORTS], 'export a Hono middleware, or a list of them')
  else needExport(module, ['default', 'ALL', 'GET'], 'write export default (web) => ...')
}

/** The special files of one name that apply in a folder, nearest first. */
export function inherited(folder: FolderFiles | undefined, name: SpecialName): PageFiles[] {
  return folder
    ? [...(folder.special[name] ? [folder.special[name]] : []), ...inherited(folder.parent, name)]
    : []
}
