// Joins the routes/ of a site and of its applications into one tree of folders.
import { posix } from 'node:path'
import type { Tree } from '../bundles/tree.ts'
import type { Module } from '../module.ts'
import type { Report } from '../problem.ts'
import { checkLocksKept, declaredLocks, folderLocks } from './locks.ts'
import { type FolderFiles, governing, type PageFiles, scanRoutes } from './scan.ts'

export interface Folders {
  /** The files that are routes. */
  pages: PageFiles[]
  /** The folders that have special files or locks. The first is the site's routes/. */
  folders: FolderFiles[]
  /** The nearest folder of each file under any routes/. */
  folderOf: Map<string, FolderFiles>
  /** The locks on a file: those of its folders, and of the controller of its name. */
  locksOf(file: string): string[]
}

/** Two folders have the same addresses whatever their params are called. */
function shapeOf(segments: string[]): string {
  return segments.join('/').replace(/(?<=\[|\.\.\.)\w+/g, '')
}

export function readFolders(tree: Tree, modules: Map<string, Module>, report: Report): Folders {
  const top: FolderFiles = { segments: [], parent: undefined, special: {}, locks: [], mount: undefined }
  const own = scanRoutes(tree.list('routes'), top, report)
  const scans = tree.mounts.map((mount) => {
    const above = own.folderAt(`routes${mount.prefix}`)
    // The site's locks on an application come before any of that application's middleware.
    const gate: FolderFiles = { ...above, parent: above, special: {}, locks: mount.locks }
    const scan = scanRoutes(
      tree.list('routes', mount),
      { ...gate, parent: gate, special: {}, locks: [], mount },
      report,
    )
    return { ...scan, folders: () => [gate, ...scan.folders()] }
  })
  const all = [own, ...scans].flatMap(({ folders }) => folders())
  const locksIn = (file: string | undefined): string[] =>
    report.attempt(() => declaredLocks(modules.get(file ?? ''))) ?? []
  for (const folder of all)
    if (folder.special._middleware) folder.locks = locksIn(folder.special._middleware.code)
  // An application's folder that lies where the site has a locked one is behind that lock too.
  const ownLocked = own.folders().filter(({ locks }) => locks.length > 0)
  for (const folder of all.filter(({ mount }) => mount)) {
    const same = ownLocked.find(({ segments }) => shapeOf(segments) === shapeOf(folder.segments))
    const passed = folderLocks(folder)
    folder.locks = [...folder.locks, ...(same?.locks.filter((lock) => !passed.includes(lock)) ?? [])]
  }

  const folderOf = new Map([own, ...scans].flatMap((scan) => [...scan.folderOf]))
  const stemOf = (file: string): string => {
    const { mount, folder } = tree.homeOf(file)
    return `${mount?.id}:${file.slice(folder.length, -posix.extname(file).length)}`
  }
  for (const file of folderOf.keys())
    if (modules.has(file)) report.attempt(() => checkLocksKept(tree, modules.get(file)!))
  const locked = [...folderOf.keys()].filter((file) => modules.get(file)?.exports.has('locks'))
  const ownLocks = new Map(locked.map((file) => [stemOf(file), locksIn(file)]))
  return {
    pages: [own, ...scans].flatMap(({ pages }) => pages),
    folders: all.filter((folder) => governing(folder) === folder),
    folderOf,
    locksOf: (file) => [
      ...new Set([...folderLocks(folderOf.get(file)), ...(ownLocks.get(stemOf(file)) ?? [])]),
    ],
  }
}
