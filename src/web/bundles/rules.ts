// Declared addresses that add locks, a layout or attributes to whatever answers there.
import { matchLua } from '../../router/lua/match.ts'
import type { LuaPattern } from '../../router/lua/parse.ts'
import { canonicalPath, decode, pathOf } from '../../router/uri.ts'
import type { Manifest, Page, Route } from '../manifest.ts'
import { fold } from './fold.ts'

export type Selector = 'matches' | 'starts' | 'ends' | 'contains'

export interface Rule extends Pick<Route, 'layouts' | 'attributes'> {
  /** Whether it selects a path. With `isLoose` it compares as `loosen` spells, and any doubt counts. */
  test: (path: string, isLoose: boolean) => boolean
  lock?: Page
}

/**
 * One spelling for all the paths that a handler might take as the same: whatever their case, accents, escapes,
 * slashes, dot segments, leading zeros, and characters that do not show. It has no slash at its end.
 */
export function loosen(path: string): string {
  const segments: string[] = []
  for (const segment of fold(decode(path))
    .replace(/\p{Cc}/gu, '')
    .split(/[/\\]/)
    .map((each) => each.trim())) {
    if (segment === '..') segments.pop()
    else if (segment !== '.' && segment !== '') segments.push(segment.replace(/(?<!\d)0+(?=\d)/g, ''))
  }
  return segments.map((segment) => `/${segment}`).join('')
}

export function textTest(selector: Selector, text: string): Rule['test'] {
  const compare = (path: string, wanted: string): boolean =>
    selector === 'matches'
      ? path === wanted
      : path[selector === 'starts' ? 'startsWith' : selector === 'ends' ? 'endsWith' : 'includes'](wanted)
  const loose = loosen(text).slice(text[0] === '/' ? 0 : 1) + (text.endsWith('/') ? '/' : '')
  return (path, isLoose) =>
    isLoose ? compare(path, loose) || compare(`${path}/`, loose) : compare(path, text)
}

export function patternTest(pattern: LuaPattern, folded: LuaPattern): Rule['test'] {
  // A path that takes too many steps to match is taken to be locked.
  return (path, isLoose) =>
    isLoose
      ? [path, `${path}/`].some((each) => matchLua(folded, each, []) ?? matchLua(pattern, each, []))
      : matchLua(pattern, path) !== undefined
}

/** Whether a lock's test selects a canonical path, however that is spelled. */
export function isLocked(test: Rule['test'], path: string, suffix: string): boolean {
  return [...new Set([path, path + suffix])].some((each) => test(each, true) || test(loosen(each), true))
}

export function applyRules(rules: Rule[]): NonNullable<Manifest['rules']> {
  return (visit, uri) => {
    const path = canonicalPath(pathOf(uri))
    const locks = rules.flatMap(({ lock, test }) =>
      lock && isLocked(test, path, visit.web.suffix) ? lock : [],
    )
    if (uri !== visit.uri) return locks

    const chosen = rules.filter((rule) => (rule.layouts || rule.attributes) && rule.test(path, false))
    visit.layouts = chosen.findLast(({ layouts }) => layouts)?.layouts
    visit.attributes = Object.assign({}, ...chosen.map(({ attributes }) => attributes))
    if (!visit.route?.isExempt || locks.length === 0) return locks
    // Nobody could sign in if this page were locked. A layout may show what the lock guards, so it has none.
    visit.layouts = []
    return []
  }
}
