import { matchLuaPath } from '../../router/lua/match.ts'
import { matchPath } from '../../router/pattern/match.ts'
import { readerOf } from '../../router/table/reader.ts'
import type { Entry, Table } from '../../router/table/table.ts'
import { matchQuery, matchTemplate } from '../../router/template/match.ts'
import type { TableOutline } from './outline.ts'

/** A table that can be searched, from its outline. */
export function revive({ methods, roots, nodes, entries }: TableOutline): Table {
  const matchers = { matchLuaPath, matchPath, matchQuery, matchTemplate }
  const live = entries.map(({ route, form, check }): Entry => ({
    route,
    read: (uri, at) => readerOf(form)(uri, at),
    check: check && ((uri, params) => matchers[check.matcher](check.data as never, uri, params)),
  }))
  return { methods, roots, nodes: new Int32Array(nodes), entries: live }
}
