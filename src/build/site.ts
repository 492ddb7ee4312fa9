import { posix } from 'node:path'
import type { Config } from '../web/config.ts'
import { Code } from './bundles/code.ts'
import type { SiteBundle } from './bundles/sites.ts'
import { readLanguages, type SiteLanguages } from './languages/languages.ts'
import { findUntranslated } from './languages/untranslated.ts'
import type { Module } from './module.ts'
import { fail, type Place, type Problem, problemAt, type Report } from './problem.ts'
import { type DeclaredAddress, namedLocks, readDeclared } from './routes/declared.ts'
import { type Folders, readFolders } from './routes/folders.ts'
import { type Identity, markExempt, readIdentity } from './routes/identity.ts'
import { checkConflicts } from './routes/overlap.ts'
import { readRoute, type Route, routeFor } from './routes/route.ts'
import type { FolderFiles } from './routes/scan.ts'
import { checkSpecial } from './routes/special.ts'
import { type PlannedSpelling, planSpelling } from './routes/spelling.ts'
import { planFolders, type PlannedTable, planRoutes } from './routes/table.ts'
import type { SiteFile } from './statics.ts'
import { type CompiledView, Views } from './views/compile.ts'
import { findRunTimeUses, type RunTimeUses } from './views/run-time.ts'

/** A site with its applications, scanned and checked. */
export interface Site extends SiteBundle {
  config: Config
  code: Code
  views: Views
  routes: Route[]
  folders: FolderFiles[]
  locksOf: Folders['locksOf']
  table: PlannedTable
  folderTable: PlannedTable
  /** The declared addresses that act on whatever answers there. */
  rules: DeclaredAddress[]
  spelling: PlannedSpelling | undefined
  identity: Identity | undefined
  /** What `web.page` and `web.pageInline` need, if they are used. */
  runTimeViews: RunTimeUses
  files: SiteFile[]
  languages: SiteLanguages | undefined
  /** The terms that a language lacks, and those that are named and that none has. */
  untranslated: Problem[]
}

function readFileRoutes(
  { pages, folders }: Folders,
  views: Views,
  { modules }: Code,
  report: Report,
): Route[] {
  const routes: Route[] = []
  for (const page of [...folders.flatMap(({ special }) => Object.values(special)), ...pages]) {
    if (page.view)
      report.attempt(() => (page.stem === '_layout' ? views.layout(page.view!) : views.page(page.view!)))
    const module = page.code ? modules.get(page.code) : undefined
    if (page.code && !module) continue
    report.attempt(() =>
      page.stem[0] === '_' ? checkSpecial(page, module) : routes.push(readRoute(page, modules, report)),
    )
  }
  return routes
}

function readAddresses({ settings, tree }: SiteBundle, views: Views, report: Report): DeclaredAddress[] {
  const configs = tree.mounts.flatMap((mount) => mount.configs.map((each) => [each, mount] as const))
  return [...configs, [settings, undefined] as const].flatMap(([each, mount]) =>
    (each.config.addresses ?? []).flatMap(
      (_, i) => report.attempt(() => readDeclared(each, i, views, mount)) ?? [],
    ),
  )
}

/** Adds the route of an address. One that names the file which answers there already takes its place. */
function addRoute(
  address: DeclaredAddress,
  routes: Route[],
  folders: Folders,
  modules: Map<string, Module>,
): void {
  const { view, code } = address.target!
  const file = code ?? view!
  const folder = folders.folderOf.get(file) ?? fail(address, `${file} is not under routes/; move it there`)
  const page = { file, code, view, stem: posix.parse(file).name, folder }
  const locks = [...new Set([view, code].flatMap((each) => (each ? folders.locksOf(each) : [])))]
  const route = routeFor(address, page, [...locks, ...address.locks], modules)
  const own = routes.find(
    (other) => !other.declared && (other.page.file === file || (view && other.page.view === view)),
  )
  if (own?.addresses.length === 1 && own.addresses[0].signature === route.addresses[0].signature) {
    routes[routes.indexOf(own)] = route
    return
  }
  const missing = address.locks.filter((lock) => !locks.includes(lock))
  if (own && missing.length > 0) {
    fail(
      address,
      `${own.page.file} also answers at ${own.addresses[0].text}, without the lock ${missing[0]}; start its name with _, or lock the file itself`,
    )
  }
  routes.push(route)
}

/** A lock that nothing can open, or enforce, is a mistake. */
function checkLocks(
  { tree }: SiteBundle,
  folders: Folders,
  addresses: DeclaredAddress[],
  code: Code,
  report: Report,
): void {
  const places: Place[] = [
    ...[...folders.folderOf.keys()].flatMap((file) => code.modules.get(file)?.exports.get('locks') ?? []),
    ...addresses.filter(({ locks }) => locks.length > 0),
    ...tree.mounts.filter(({ locks }) => locks.length > 0).map(({ place }) => place),
  ]
  const remedy = `enable the people application in ${tree.folder}rotas.config.ts, or add ${tree.folder}routes/_identity.ts`
  for (const place of places)
    report.errors.push(
      problemAt(place, `nothing says who holds which keys, so this lock could never open; ${remedy}`),
    )
}

/** `compiled` gathers the views of every site, so that those which come out the same are emitted once. */
export function readSite(
  bundle: SiteBundle,
  modules: Map<string, Module>,
  compiled: Map<string, CompiledView>,
  report: Report,
): Site {
  const { tree, settings } = bundle
  const languages = readLanguages(bundle, report)
  const code = new Code(tree, bundle.domain, modules)
  const scanned = readFolders(tree, modules, report)
  const { folders } = scanned
  const locksOf = (file: string): string[] => [
    ...new Set([...scanned.locksOf(file), ...namedLocks(addresses, file)]),
  ]
  const views = new Views({ tree, code, locksOf, passedBefore: scanned.locksOf, languages }, compiled, report)
  const addresses = readAddresses(bundle, views, report)
  const routes = readFileRoutes(scanned, views, code, report)
  for (const address of addresses) {
    report.attempt(() => {
      for (const { view } of address.layouts ?? []) views.layout(view!)
      if (address.target?.view) views.page(address.target.view)
      if (address.target) addRoute(address, routes, scanned, modules)
    })
  }

  const runTimeViews = findRunTimeUses(tree, code, views, report)
  const table = planRoutes(routes)
  checkConflicts(table, routes, report)
  const identity = report.attempt(() => readIdentity(folders, modules))
  if (identity) markExempt(identity, { table, routes, modules }, report)
  else if (!folders.some(({ special }) => special._identity))
    checkLocks(bundle, scanned, addresses, code, report)

  return {
    ...bundle,
    config: settings.config,
    code,
    views,
    routes,
    folders,
    locksOf,
    table,
    folderTable: report.attempt(() => planFolders(folders)) ?? planFolders([]),
    rules: addresses.filter(({ target, locks }) => !target || locks.length > 0),
    spelling: settings.config.looseAddresses ? planSpelling(table, report) : undefined,
    identity,
    runTimeViews,
    files: [],
    languages,
    untranslated: findUntranslated({ tree, languages, runTimeViews }),
  }
}
