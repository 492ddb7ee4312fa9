import { readerOf } from '../../router/table/reader.ts'
import { buildTrie } from '../../router/table/build.ts'
import type { Form } from '../../router/table/form.ts'
import type { Table, Trie } from '../../router/table/table.ts'
import { checkOf } from '../../web/manager/tables.ts'
import { BELOW_FOLDER } from '../../web/manifest.ts'
import { type Address, compileAddress } from './address.ts'
import { addressOf } from './file-name.ts'
import type { Route } from './route.ts'
import type { FolderFiles } from './scan.ts'
import { compareSegments } from './specificity.ts'

/** One address of one route, for its named methods or for `ALL`. */
export interface Row {
  /** An index into the routes or, in the folder table, the folders. */
  route: number
  address: Address
  /** `undefined` for `ALL`. */
  methods: string[] | undefined
}

/** A table before it is emitted. */
export interface PlannedTable extends Trie {
  /** In match order. */
  rows: Row[]
  entries: { row: Row; form: Form }[]
}

function compareRows(a: Row, b: Row): number {
  return (
    compareSegments(a.address.segments, b.address.segments) ||
    Number(b.address.fussy) - Number(a.address.fussy) ||
    Number(!a.methods) - Number(!b.methods)
  )
}

/** GET answers HEAD too, unless a HEAD handler at the same address does. */
function withHead(rows: Row[]): Map<Row, string[] | undefined> {
  const heads = new Set(
    rows.filter(({ methods }) => methods?.includes('HEAD')).map(({ address }) => address.signature),
  )
  const answersHead = ({ methods, address }: Row): boolean =>
    methods?.includes('GET') === true && !heads.has(address.signature)
  return new Map(rows.map((row) => [row, answersHead(row) ? [...row.methods!, 'HEAD'] : row.methods]))
}

function plan(unordered: Row[]): PlannedTable {
  const rows = unordered.toSorted(compareRows)
  const methods = withHead(rows)
  const entries = rows.flatMap((row) => row.address.forms.map((form) => ({ row, form })))
  const claims = entries.map(({ row, form }) => ({ methods: methods.get(row), form, open: row.address.open }))
  return { ...buildTrie(claims), rows, entries }
}

export function planRoutes(routes: Route[]): PlannedTable {
  const rows = routes.flatMap(({ addresses, methods }, route) => {
    const named = methods.filter((method) => method !== 'ALL')
    const kinds = [...(named.length > 0 ? [named] : []), ...(methods.includes('ALL') ? [undefined] : [])]
    return addresses.flatMap((address) => kinds.map((kind) => ({ route, address, methods: kind })))
  })
  return plan(rows)
}

/** The table that finds the nearest folder for a URL that no route matches. */
export function planFolders(folders: FolderFiles[]): PlannedTable {
  const own = new Set(folders.filter(({ mount }) => !mount).map(({ segments }) => segments.join('/')))
  const rows = folders.flatMap(({ segments, special, locks, parent, mount }, route): Row[] => {
    // Below an application's top, a folder of the site at the same address is not around it, and comes first.
    if (mount && parent?.mount === mount && own.has(segments.join('/'))) return []
    const page = special._middleware ?? special._404
    if (segments.length === 0 || (!page && locks.length === 0)) return []
    const file = page?.file ?? 'rotas.config.ts'
    const { template, ints } = addressOf(file, segments)
    return [template, `${template}/{+${BELOW_FOLDER}}`].map((text) => {
      const declared = { source: { file, text: '' }, at: 0, syntax: 'template', text } as const
      return { route, address: compileAddress(declared, { strictQuery: false, ints }), methods: undefined }
    })
  })
  // Of two at one address, the later lies inside the earlier: it is an application's.
  return plan(rows.reverse())
}

/** The same table that is emitted, for the build and the CLI to search. */
export function liveTable({ methods, roots, nodes, entries }: PlannedTable): Table {
  const live = entries.map(({ row: { route, address }, form }) => ({
    route,
    read: readerOf(form),
    check: address.check && checkOf(address.check),
  }))
  return { methods, roots, nodes, entries: live }
}
