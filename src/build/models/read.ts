import { ModelError } from '../../model/error.ts'
import { applyFormat } from '../../model/introspect.ts'
import type { Config } from '../../web/config.ts'
import type { Settings } from '../config.ts'
import type { Module } from '../module.ts'
import { fail, type Report } from '../problem.ts'
import { attachDefinition, type ModelFiles } from './definitions.ts'
import { spelledFinders } from './finders.ts'
import { replayMigrations } from './migrations.ts'

/** What the build knows of an app's database. */
export interface Database {
  models: ModelFiles[]
  /** The settings that the Worker needs. The others are in the models by now. */
  options: Omit<NonNullable<Config['database']>, 'columns'>
  /** What follows `findBy` in the finders of several columns that the app uses. */
  finders: string[]
}

function readModels(root: string, { config, placeOf }: Settings, report: Report): ModelFiles[] {
  const { tablePrefix = '', columns = {} } = config.database ?? {}
  const tables = replayMigrations(root, report.warnings)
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

/** Reads migrations/, and joins the modules under models/ to the tables. */
export function readDatabase(
  root: string,
  settings: Settings | undefined,
  modules: Map<string, Module>,
  report: Report,
): Database {
  const models = settings && report.attempt(() => readModels(root, settings, report))
  const { tablePrefix, logging, replicas } = settings?.config.database ?? {}
  for (const [file, module] of modules) {
    if (models && file.startsWith('models/') && !file.includes('/_'))
      report.attempt(() => attachDefinition(module, models, tablePrefix ?? ''))
  }
  return {
    models: models ?? [],
    options: { tablePrefix, logging, replicas },
    finders: models?.length ? spelledFinders(root, modules) : [],
  }
}
