import { type Module, needExport } from '../module.ts'
import { failFile } from '../problem.ts'
import { refuseLocks } from './exports.ts'
import { POLICY_EXPORTS } from './policy.ts'
import type { FolderFiles, PageFiles, SpecialName } from './scan.ts'

/** Checks a `_middleware`, `_layout`, `_404` or `_500` file. */
export function checkSpecial(page: PageFiles, module: Module | undefined): void {
  if (page.stem === '_middleware' && page.view)
    failFile(page.view, 'middleware has no view; name this file _layout')
  if (page.stem === '_layout' && !page.view)
    failFile(page.file, 'this layout has no view; add _layout.op beside it')
  if (!module) return
  refuseLocks(module)
  if (page.stem === '_middleware')
    needExport(module, ['default', ...POLICY_EXPORTS], 'export a Hono middleware, or a list of them')
  else needExport(module, ['default', 'ALL', 'GET'], 'write export default (web) => ...')
}

/** The special files of one name that apply in a folder, nearest first. */
export function inherited(folder: FolderFiles | undefined, name: SpecialName): PageFiles[] {
  return folder
    ? [...(folder.special[name] ? [folder.special[name]] : []), ...inherited(folder.parent, name)]
    : []
}
