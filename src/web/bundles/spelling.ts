import { encodeComponent } from '../../html/percent.ts'
import { refer } from '../../router/outcome.ts'
import { find } from '../../router/table/find.ts'
import type { Table } from '../../router/table/table.ts'
import { canonicalPath, pathOf } from '../../router/uri.ts'
import type { Front } from '../manifest.ts'
import { fold } from './fold.ts'

/** How a route spells each segment. `null` takes the request's own, as do all that follow the last. */
export type Spelling = (string | null)[]

/** Folds a canonical path. Its few escapes stay as they are. */
export function foldPath(path: string): string {
  return fold(path).replace(/%[23]f/g, (escape) => escape.toUpperCase())
}

/**
 * Redirects an address that differs from a route's only by case or accents. `folded` finds, by a folded path,
 * an index into `spellings`. What a route captures keeps the visitor's spelling.
 */
export function respell(folded: Table, spellings: Spelling[]): Front {
  return ({ uri, method, manifest: { table, prefix = '', suffix = '' } }) => {
    const whole = pathOf(uri)
    const ending = whole.toLowerCase().endsWith(suffix.toLowerCase()) ? suffix : ''
    const typed = whole.slice(0, whole.length - ending.length).split('/')
    const path = canonicalPath(typed.join('/'))
    const query = uri.slice(whole.length)
    const exact = find(table, method, typed.join('/') + query)
    const key = foldPath(path)

    for (const tried of exact || !/.\/$/.test(key) ? [key] : [key, key.slice(0, -1)]) {
      for (let hit = find(folded, '', tried); hit; hit = find(folded, '', tried, hit.rank + 1)) {
        const spelling = spellings[hit.route]
        const location = typed
          .map((segment, i) => spelling[i]?.replace(/[^!-[\]-~]+/g, encodeComponent) ?? segment)
          .join('/')
        if (canonicalPath(location) === path || location.startsWith('//')) continue
        const better = find(table, method, location + query)
        if (exact ? better && better.rank < exact.rank : (better ?? refer(table, method, location + query)))
          return new Response(null, {
            status: 308,
            headers: { location: prefix + location + ending + query },
          })
      }
    }
    return undefined
  }
}
