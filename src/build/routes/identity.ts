import { find } from '../../router/table/find.ts'
import { literalExport } from '../literal.ts'
import type { Module } from '../module.ts'
import { failFile, problemAt, type Report } from '../problem.ts'
import type { Route } from './route.ts'
import type { FolderFiles, PageFiles } from './scan.ts'
import { liveTable, type PlannedTable } from './table.ts'

/** The `_identity` file that tells a site who holds which keys. */
export interface Identity {
  page: PageFiles
  /** Where a visitor is sent to sign in: a URL, or a path without the site's prefix. */
  signIn: string | undefined
  /** Where a user signs out, likewise. */
  signOut: string | undefined
}

const SIGN_IN = {
  matching: /^(?:\/(?![/\\])|https?:\/\/)[!-"$-~]*$/,
  wanted: "a path such as '/sign-in', or a URL",
}

/** The site's own file, or else that of the one application which has any. */
export function readIdentity(folders: FolderFiles[], modules: Map<string, Module>): Identity | undefined {
  const [page, other] = folders.flatMap(({ special }) => special._identity ?? [])
  if (!page) return undefined
  const { mount } = page.folder
  if (mount && other)
    failFile(
      other.file,
      `${page.file} says who is signed in too; add an _identity.ts to the site's routes/ that chooses`,
    )
  const exports = modules.get(page.file)?.exports
  const [signIn, signOut] = ['signIn', 'signOut'].map((name) => {
    const address = exports && (literalExport(exports, name, SIGN_IN) as string | undefined)
    return address?.startsWith('/') ? (mount?.prefix ?? '') + address : address
  })
  return { page, signIn, signOut }
}

/** Marks the routes for signing in and out, which need no key. Only one with no parameters is let past the locks. */
export function markExempt(
  identity: Identity,
  { table, routes, modules }: { table: PlannedTable; routes: Route[]; modules: Map<string, Module> },
  report: Report,
): void {
  for (const [name, method] of [
    ['signIn', 'GET'],
    ['signOut', 'POST'],
  ] as const) {
    const address = identity[name]
    if (!address?.startsWith('/')) continue
    const hit = find(liveTable(table), method, address)
    const place = modules.get(identity.page.file)!.exports.get(name)!
    if (!hit)
      report.warnings.push(problemAt(place, `no route answers ${method} ${address}; add one, or mend this`))
    else if (routes[hit.route].addresses.every(({ text }) => text === address.split('?')[0]))
      routes[hit.route].isExempt = true
  }
}
