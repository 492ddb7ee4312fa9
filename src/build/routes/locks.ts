import { literalExport, type Shape } from '../literal.ts'
import type { Module } from '../module.ts'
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
