// Finds the files that a view names.
import { existsSync, statSync } from 'node:fs'
import { join, posix } from 'node:path'
import { VIEW } from '../files.ts'
import type { Module } from '../module.ts'
import { fail, type Place } from '../problem.ts'
import { SPECIAL_NAMES } from '../routes/scan.ts'

/** A view, a controller, or both. */
export interface Target {
  view?: string
  code?: string
}

const CODE_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs']

function firstFile(root: string, files: string[]): string | undefined {
  return files.find((file) => existsSync(join(root, file)) && statSync(join(root, file)).isFile())
}

/** The path that a name means: from routes/ if it starts with a slash, and otherwise from `folder`. */
export function pathOf(name: string, place: Place, folder = posix.dirname(place.source.file)): string {
  const slashed = name.replaceAll('\\', '/')
  const path = posix.join(slashed.startsWith('/') ? 'routes' : folder, slashed)
  if (/^\.\.(?:\/|$)/.test(path)) fail(place, `${name} is outside the app; move it under routes/`)
  return path
}

export function findView(root: string, path: string): string | undefined {
  return firstFile(root, VIEW.test(path) ? [path] : [`${path}.op`, `${path}.html`])
}

/** The file that a relative import means, as a bundler finds it. */
export function findImport(root: string, path: string): string | undefined {
  const stems = [path.replace(/\.js$/, ''), `${path}/index`]
  return firstFile(root, [path, ...stems.flatMap((stem) => CODE_EXTENSIONS.map((each) => stem + each))])
}

/** The module of a name, if it has a handler. One that only lends functions to others is no controller. */
export function findController(modules: Map<string, Module>, stem: string): string | undefined {
  return CODE_EXTENSIONS.map((extension) => stem + extension).find((file) =>
    [...(modules.get(file)?.exports.keys() ?? [])].some((name) => /^(?:default|ALL|GET|POST)$/.test(name)),
  )
}

/**
 * The partial beside a view that `$name` falls back to. A route counts only where braces show that a call is
 * meant, or an empty `$delete` would run the page `delete.op`.
 */
export function findPartial(
  root: string,
  from: string,
  name: string,
  hasBraces: boolean,
): string | undefined {
  if (!/^[\p{L}_][\p{L}\w]*$/u.test(name)) return undefined
  const stems = [`_${name}`, ...(hasBraces ? [name] : [])].filter(
    (stem) => !SPECIAL_NAMES.some((each) => each === stem),
  )
  const files = stems.flatMap((stem) => findView(root, posix.join(posix.dirname(from), stem)) ?? [])
  return files.find((file) => file !== from)
}
