import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { borrowedMigrations } from './bundles/migrations.ts'
import { readModules } from './bundles/modules.ts'
import { readSiteBundles } from './bundles/sites.ts'
import { type MemberGroup, usedMembers } from './members.ts'
import { type Database, readDatabase } from './models/read.ts'
import type { Module } from './module.ts'
import { distinct, failFile, type Problem, Report, type Source } from './problem.ts'
import { checkReach } from './routes/overlap.ts'
import { readSite, type Site } from './site.ts'
import { readStatics, type Statics } from './statics.ts'
import type { CompiledView } from './views/compile.ts'
import { readWorkerFile, type WorkerFile } from './worker-file.ts'
import { readWrangler, type Wrangler } from './wrangler.ts'

/** An app, scanned and checked: all that emitting needs. */
export interface App extends Statics {
  root: string
  wrangler: Wrangler | undefined
  workerFile: WorkerFile | undefined
  /** The first is the root, which is the default site. */
  sites: Site[]
  views: CompiledView[]
  database: Database
  /** The applications' migrations, by the path of their copy in migrations/. */
  borrowed: Map<string, string>
  /** The code under every routes/ and models/, by file. */
  modules: Map<string, Module>
  /** That code and the views, with all that they import from the app. */
  sources: Source[]
  /** The optional members of `web` that it may use. */
  members: MemberGroup[]
  warnings: Problem[]
}

/** Reads an app from its files. Throws a `BuildError` with every mistake that it finds. */
export function readApp(root: string): App {
  if (!['routes', 'sites', 'rotas.config.ts'].some((name) => existsSync(join(root, name))))
    failFile(
      'routes',
      `there is no such folder in ${root}; run this in an app, or make one with rotas init DIR`,
    )
  const report = new Report()
  const wrangler = report.attempt(() => readWrangler(root))
  const workerFile = report.attempt(() => readWorkerFile(root, wrangler))
  const bundles = readSiteBundles(root, report)
  const trees = bundles.map(({ tree }) => tree)
  const modules = readModules(trees, report)
  if (workerFile) modules.set(workerFile.module.source.file, workerFile.module)

  const compiled = new Map<string, CompiledView>()
  const sites = bundles.map((bundle) => readSite(bundle, modules, compiled, report))
  const borrowed = borrowedMigrations(trees, report)
  const database = readDatabase(sites, borrowed, modules, report)
  const statics = readStatics(sites, wrangler, report)
  const sources = [...new Set(sites.flatMap(({ runTimeViews }) => runTimeViews.sources))]
  const members = usedMembers(sources)
  if (database.options.replicas && !members.includes('cookieMembers')) members.push('cookieMembers')

  report.throwIfFailed()
  for (const { table, routes } of sites) checkReach(table, routes, report)
  const warnings = distinct(report.warnings)
  const views = [...compiled.values()]
  return {
    root,
    wrangler,
    workerFile,
    sites,
    views,
    database,
    borrowed,
    modules,
    sources,
    members,
    warnings,
    ...statics,
  }
}
