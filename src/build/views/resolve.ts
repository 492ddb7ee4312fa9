// Finds the files that a view names.
import { posix } from 'node:path'
import type { Tree } from '../bundles/tree.ts'
import { VIEW } from '../files.ts'
import type { Module } from '../module.ts'
import { fail, type Place } from '../problem.ts'
import { SPECIAL_NAMES } from '../routes/scan.ts'

/** A view, a controller, or both. */
export interface Target {
  view?: string
  code?: string
}

export const CODE_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs']

/**
 * The paths that a name may mean, in order: from its bundle's routes/ if it starts with a slash or `isFromTop`
 * is set, and otherwise from the file's folder; and then, for `id/view`, in the routes/ of that application.
 */
export function pathsOf(tree: Tree, name: string, place: Place, isFromTop = false): string[] {
  const slashed = name.replaceAll('\\', '/')
  const { folder } = tree.homeOf(place.source.file)
  const path = posix.join(
    slashed.startsWith('/') || isFromTop ? `${folder}routes` : posix.dirname(place.source.file),
    slashed,
  )
  if (/^\.\.(?:\/|$)/.test(path) && !tree.homeOf(path).mount)
    fail(place, `${name} is outside the app; move it under routes/`)
  const [id, ...rest] = posix.normalize(slashed).split('/')
  const mount = tree.mounts.find((each) => each.id === id)
  return mount && rest.length > 0 ? [path, `${mount.layers.at(-1)}routes/${rest.join('/')}`] : [path]
}

export function findView(tree: Tree, path: string): string | undefined {
  const stem = path.replace(VIEW, '')
  // A site may override an application's view with one in the other syntax.
  const isExact = stem !== path && !tree.homeOf(path).mount
  return tree.first(isExact ? [path] : [`${stem}.op`, `${stem}.html`])
}

/** The file that a relative import means, as a bundler finds it. */
export function findImport(tree: Tree, path: string): string | undefined {
  const stems = [path.replace(/\.js$/, ''), `${path}/index`]
  return tree.first([path, ...stems.flatMap((stem) => CODE_EXTENSIONS.map((each) => stem + each))])
}

/** The module of a name, if it has a handler. One that only lends functions to others is no controller. */
export function findController(tree: Tree, modules: Map<string, Module>, stem: string): string | undefined {
  return tree.first(
    CODE_EXTENSIONS.map((extension) => stem + extension),
    (file) =>
      [...(modules.get(file)?.exports.keys() ?? [])].some((name) => /^(?:default|ALL|GET|POST)$/.test(name)),
  )
}

/**
 * The partial beside a view that `$name` falls back to. A route counts only where braces show that a call is
 * meant, or an empty `$delete` would run the page `delete.op`.
 */
export function findPartial(tree: Tree, from: string, name: string, hasBraces: boolean): string | undefined {
  if (!/^[\p{L}_][\p{L}\w]*$/u.test(name)) return undefined
  const stems = [`_${name}`, ...(hasBraces ? [name] : [])].filter(
    (stem) => !SPECIAL_NAMES.some((each) => each === stem),
  )
  const files = stems.flatMap((stem) => findView(tree, posix.join(posix.dirname(from), stem)) ?? [])
  return files.find((file) => file !== from)
}
