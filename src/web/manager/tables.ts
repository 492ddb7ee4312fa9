import { matchLuaPath } from '../../router/lua/match.ts'
import { matchPath } from '../../router/pattern/match.ts'
import { readerOf } from '../../router/table/reader.ts'
import type { Check, Entry, Table } from '../../router/table/table.ts'
import { matchQuery, matchTemplate } from '../../router/template/match.ts'
import type { TableOutline } from './outline.ts'

const MATCHERS = { matchLuaPath, matchPath, matchQuery, matchTemplate }

/** The check that the build would emit for a matcher and its data. */
export function checkOf({ matcher, data }: { matcher: keyof typeof MATCHERS; data: unknown }): Check {
  return (uri, params) => MATCHERS[matcher](data as never, uri, params)
}

/** A table that can be searched, from its outline. */
export function revive({ methods, roots, nodes, entries }: TableOutline): Table {
  const live = entries.map(({ route, form, check }): Entry => ({
    route,
    read: (uri, at) => readerOf(form)(uri, at),
    check: check && checkOf(check),
  }))
  return { methods, roots, nodes: new Int32Array(nodes), entries: live }
}
