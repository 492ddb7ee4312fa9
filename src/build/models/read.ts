import { ModelError } from '../../model/error.ts'
import { applyFormat } from '../../model/formats.ts'
import type { Config } from '../../web/config.ts'
import type { Tree } from '../bundles/tree.ts'
import { CODE } from '../files.ts'
import type { Module } from '../module.ts'
import { fail, type Report } from '../problem.ts'
import type { Site } from '../site.ts'
import { attachDefinition, type ModelFiles } from './definitions.ts'
import { spelledFinders } from './finders.ts'
import { replayMigrations } from './migrations.ts'

/** What the build knows of an app's database. */
export interface Database {
  /** Each table, with the first file that any site defines it by. */
  models: ModelFiles[]
  /** The same as each site has them, by domain. */
  bySite: Map<string, ModelFiles[]>
  /** The settings that the Worker needs. The others are in the models by now. */
  options: Omit<NonNullable<Config['database']>, 'columns'>
  /** What follows `findBy` in the finders of several columns that the app uses. */
  finders: string[]
}

function readModels(
  { tree, settings: { config, placeOf } }: Site,
  borrowed: Map<string, string>,
  report: Report,
): ModelFiles[] {
  const { tablePrefix = '', columns = {} } = config.database ?? {}
  const tables = replayMigrations(tree.root, borrowed, report.warnings)
  const models = tables
    .filter(({ name }) => name.startsWith(tablePrefix) && name !== tablePrefix)
    .map((meta) => ({ name: meta.name.slice(tablePrefix.length), meta }))
  if (models.length === 0 && tables.length > 0)
    fail(
      placeOf('database', 'tablePrefix'),
      `no table in migrations/ starts with ${tablePrefix}; mend or remove the prefix`,
    )

  for (const [name, formats] of Object.entries(columns)) {
    const known = models.map((each) => each.name).join(', ') || 'one, once migrations/ makes its table'
    const { meta } =
      models.find((each) => each.name === name) ??
      fail(placeOf('database', 'columns', name), `there is no model ${name}; name ${known}`)
    for (const [column, format] of Object.entries(formats)) {
      try {
        applyFormat(meta, column, format)
      } catch (error) {
        if (!(error instanceof ModelError)) throw error
        fail(placeOf('database', 'columns', name, column), error.message)
      }
    }
  }
  return models
}

/** Reads migrations/, and joins the modules under each models/ to the tables. */
export function readDatabase(
  sites: Site[],
  borrowed: Map<string, string>,
  modules: Map<string, Module>,
  report: Report,
): Database {
  const [first] = sites
  const tables = report.attempt(() => readModels(first, borrowed, report)) ?? []
  const isRead = tables.length > 0 || report.errors.length === 0
  const { tablePrefix, logging, replicas } = first.config.database ?? {}

  const defined = (tree: Tree, mount?: Tree['mounts'][number]): ModelFiles[] => {
    const models = tables.map((table) => ({ ...table }))
    for (const [name, file] of isRead ? tree.list('models', mount) : []) {
      const module = CODE.test(name) && !name.includes('/_') && modules.get(file)
      if (module) report.attempt(() => attachDefinition(module, models, tablePrefix ?? ''))
    }
    return models
  }
  const nearest = (lists: ModelFiles[][]): ModelFiles[] =>
    tables.map((table, i) => lists.find((list) => list[i].file)?.[i] ?? table)

  // A site's own file comes before an application's, and that before the root's, which all sites share.
  const shared = defined(first.tree)
  const bySite = new Map(
    sites.map(({ domain, tree }) => [
      domain,
      nearest([domain ? defined(tree) : shared, ...tree.mounts.map((mount) => defined(tree, mount)), shared]),
    ]),
  )
  return {
    models: nearest([...bySite.values()]),
    bySite,
    options: { tablePrefix, logging, replicas },
    finders: tables.length > 0 ? spelledFinders(first.tree.root, modules) : [],
  }
}
