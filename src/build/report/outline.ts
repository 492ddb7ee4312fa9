// Reduces an app to the data from which a request can be explained.
import { canonicalLiteral } from '../../router/uri.ts'
import type { Lock, Outline, RouteOutline, SiteOutline, TableOutline } from '../../web/manager/outline.ts'
import type { App } from '../app.ts'
import { type Place, problemAt } from '../problem.ts'
import { labelOf } from '../routes/address.ts'
import { testOf } from '../routes/guards.ts'
import { folderLocks } from '../routes/locks.ts'
import type { Route } from '../routes/route.ts'
import type { FolderFiles } from '../routes/scan.ts'
import { inherited } from '../routes/special.ts'
import type { PlannedTable } from '../routes/table.ts'
import type { Site } from '../site.ts'
import { addressOfFile, assetFolder } from '../statics.ts'

function outlineTable({ methods, roots, nodes, entries }: PlannedTable): TableOutline {
  return {
    methods,
    roots,
    nodes: [...nodes],
    entries: entries.map(({ row: { route, address }, form }) => ({
      route,
      address: labelOf(address),
      form: address.open ? [] : form,
      check: address.check,
    })),
  }
}

function nameOf(place: Place): string {
  const { file, line, column } = problemAt(place, '')
  return `${file}:${line}:${column}`
}

function middlewareOf(folder: FolderFiles): string[] {
  return inherited(folder, '_middleware')
    .map(({ file }) => file)
    .reverse()
}

function locksOf(site: Site, folder: FolderFiles | undefined): Lock[] {
  if (!folder) return []
  const { parent, special, locks: keys } = folder
  if (keys.length === 0) return locksOf(site, parent)
  // A lock with no middleware file is one that the settings put on an application.
  const from =
    special._middleware?.file ?? nameOf(site.tree.mounts.find(({ locks }) => locks === keys)!.place)
  return [...locksOf(site, parent), { keys, from }]
}

function outlineRoute(site: Site, { page, locks, declared, isExempt }: Route): RouteOutline {
  const { file, view, folder } = page
  const keys = locks.filter((key) => !folderLocks(folder).includes(key))
  const isDeclared = keys.every((key) => declared?.locks.includes(key))
  const own = keys.length > 0 ? [{ keys, from: isDeclared ? nameOf(declared!) : file }] : []
  return {
    file,
    view,
    middleware: middlewareOf(folder),
    locks: isExempt ? [] : [...locksOf(site, folder), ...own],
    layouts: inherited(folder, '_layout')
      .filter((layout) => !isExempt || folderLocks(layout.folder).length === 0)
      .map((layout) => layout.view!),
    declaredLayouts: declared?.layouts?.map((layout) => layout.view!),
    hasOwnLayouts: (view && site.views.page(view).hasLayouts) || undefined,
    isExempt,
  }
}

function outlineSite({ sites, wrangler }: App, site: Site): SiteOutline {
  const { domain, domains, config, spelling, files } = site
  const { prefix = '', suffix = '' } = config
  const open = prefix || sites.length > 1 ? files.filter(({ guarded }) => !guarded) : []
  const handling = wrangler?.settings.assets?.html_handling
  return {
    domain,
    domains,
    prefix,
    suffix,
    table: outlineTable(site.table),
    routes: site.routes.map((route) => outlineRoute(site, route)),
    folderTable: outlineTable(site.folderTable),
    folders: site.folders.map((folder) => ({
      middleware: middlewareOf(folder),
      locks: locksOf(site, folder),
      notFound: inherited(folder, '_404')[0]?.file,
    })),
    rules: site.rules.map((rule) => ({
      label: `${rule.selector} ${rule.text}`,
      from: nameOf(rule),
      test: testOf(rule),
      keys: rule.locks,
      layouts: rule.target ? undefined : rule.layouts?.map((layout) => layout.view!),
    })),
    spelling: spelling && { table: outlineTable(spelling.table), spellings: spelling.spellings },
    assets: sites.length > 1 ? assetFolder(site) : '',
    openFiles: open.flatMap(({ path }) =>
      [path, addressOfFile(path, handling)].map((address): [string, string] => [
        canonicalLiteral(address.replaceAll('%', '%25')),
        path,
      ]),
    ),
    hasGuardedFiles: files.some(({ guarded }) => guarded),
  }
}

export function outlineOf(app: App): Outline {
  const { directory, html_handling: handling, run_worker_first: first } = app.wrangler?.settings.assets ?? {}
  // With no settings to go by, public/ is taken to be served.
  const served = app.wrangler && !directory ? [] : app.statics
  return {
    sites: app.sites.map((site) => outlineSite(app, site)),
    assets: {
      files: served.map(({ path, file }) => ({ path, address: addressOfFile(path, handling), file })),
      workerFirst: first ?? false,
      htmlHandling: handling,
    },
  }
}
