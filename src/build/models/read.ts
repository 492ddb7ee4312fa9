import type { Module } from '../module.ts'
import type { Report } from '../problem.ts'
import { attachDefinition, type ModelFiles } from './definitions.ts'
import { replayMigrations } from './migrations.ts'

/** What the build knows of an app's database. */
export interface Database {
  models: ModelFiles[]
}

/** Reads migrations/, and joins the modules under models/ to its tables. */
export function readDatabase(root: string, modules: Map<string, Module>, report: Report): Database {
  const models: ModelFiles[] | undefined = report.attempt(() => replayMigrations(root))
  for (const [file, module] of modules) {
    if (models && file.startsWith('models/') && !file.includes('/_'))
      report.attempt(() => attachDefinition(module, models))
  }
  return { models: models ?? [] }
}
