import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Config } from '../web/config.ts'
import { readConfig } from './config.ts'
import { CODE, listFiles } from './files.ts'
import { type MemberGroup, usedMembers } from './members.ts'
import { type Database, readDatabase } from './models/read.ts'
import { type Module, parseModule } from './module.ts'
import { failFile, type Problem, Report } from './problem.ts'
import { checkConflicts, checkReach } from './routes/overlap.ts'
import { readRoute, type Route } from './routes/route.ts'
import { type FolderFiles, scanRoutes } from './routes/scan.ts'
import { checkSpecial } from './routes/special.ts'
import { planFolders, type PlannedTable, planRoutes } from './routes/table.ts'
import { readSource } from './source.ts'
import { readStatics, type StaticFile } from './statics.ts'
import { type CompiledView, Views } from './views/compile.ts'
import { findRunTimeUses, type RunTimeUses } from './views/run-time.ts'
import { readWorkerFile, type WorkerFile } from './worker-file.ts'
import { readWrangler, type Wrangler } from './wrangler.ts'

/** An app, scanned and checked: all that emitting needs. */
export interface App {
  root: string
  config: Config
  wrangler: Wrangler | undefined
  statics: StaticFile[]
  workerFile: WorkerFile | undefined
  /** The optional members of `web` that it may use. */
  members: MemberGroup[]
  routes: Route[]
  folders: FolderFiles[]
  table: PlannedTable
  folderTable: PlannedTable
  views: CompiledView[]
  /** What `web.page` and `web.pageInline` need, if they are used. */
  runTimeViews: RunTimeUses
  database: Database
  /** The code under routes/ and models/, by file. */
  modules: Map<string, Module>
  /** Whether any of that code is UTF-16, which a bundler cannot read. */
  hasUtf16: boolean
  warnings: Problem[]
}

/** Reads an app from its files. Throws a `BuildError` with every mistake that it finds. */
export function readApp(root: string): App {
  if (!existsSync(join(root, 'routes'))) {
    failFile(
      'routes',
      `there is no such folder in ${root}; run this in an app, or make one with rotas init DIR`,
    )
  }
  const report = new Report()
  const settings = report.attempt(() => readConfig(root))
  const wrangler = report.attempt(() => readWrangler(root))
  const workerFile = report.attempt(() => readWorkerFile(root, wrangler))
  const routeFiles = listFiles(root, 'routes')

  const modules = new Map<string, Module>()
  let hasUtf16 = workerFile?.isUtf16 ?? false
  for (const file of [...routeFiles, ...listFiles(root, 'models')].filter((each) => CODE.test(each))) {
    report.attempt(() => {
      const source = readSource(root, file)
      hasUtf16 ||= source.encoding !== 'utf-8'
      modules.set(file, parseModule(source))
    })
  }

  if (workerFile) modules.set(workerFile.module.source.file, workerFile.module)

  const { pages, folders } = scanRoutes(routeFiles, report)
  const views = new Views(root, { modules, hasUtf16 }, report)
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
  const runTimeViews = findRunTimeUses(root, routeFiles, modules, views, report)
  const table = planRoutes(routes)
  const folderTable = report.attempt(() => planFolders(folders))
  checkConflicts(table, routes, report)

  const database = readDatabase(root, settings, modules, report)
  const statics = folderTable ? readStatics(root, { folders, folderTable, wrangler }, report) : []
  const members = usedMembers(runTimeViews.sources)
  if (database.options.replicas && !members.includes('cookieMembers')) members.push('cookieMembers')

  report.throwIfFailed()
  checkReach(table, routes, report)
  const { warnings } = report
  return {
    root,
    config: settings!.config,
    wrangler,
    statics,
    workerFile,
    members,
    routes,
    folders,
    table,
    folderTable: folderTable!,
    views: [...views.compiled.values()],
    runTimeViews,
    database,
    modules,
    hasUtf16,
    warnings,
  }
}
