import type { Driver } from './driver.ts'
import { ModelError } from './error.ts'
import { introspection, metaOf, type TableMeta } from './schema.ts'

/** A table in a database: what a model and its rows share. */
export interface Source {
  /** The model's name, which lacks the table prefix. */
  name: string
  table: string
  driver: Driver
  /** From the build, or else read from the database on first use. */
  meta: TableMeta | undefined
  /** The other models of the same request or mapper. */
  models: object
}

export async function introspect(source: Source): Promise<TableMeta> {
  const described = await source.driver.run(introspection(source.table))
  if (described.length === 0) {
    throw new ModelError(
      `The model ${source.name} needs a table called ${source.table}, and the database has none`,
    )
  }
  return (source.meta = metaOf(source.table, described))
}

/** Keeps a class's methods from templates, where `$delete` in a loop over rows would otherwise call one. */
export function hideFromViews(prototype: object): void {
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(prototype))) {
    if (typeof value === 'function') value[Symbol.for('rotas.hiddenFromViews')] = true
  }
}
