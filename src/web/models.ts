import { catalog, type CatalogEntry } from '../model/catalog.ts'
import { Connection } from '../model/connection.ts'
import type { Config } from './config.ts'
import type { Manifest } from './manifest.ts'
import { type D1Binding, replicaConnection } from './replicas.ts'

/** Gives the function that makes a request's models, on the `DB` binding. */
export function requestModels(
  entries: CatalogEntry[],
  { tablePrefix, logging, replicas }: Config['database'] = {},
): NonNullable<Manifest['models']> {
  const create = catalog(entries, tablePrefix)
  return (env, web) => {
    const conn = (env as { DB?: D1Binding } | undefined)?.DB
    return create(
      replicas && conn && web ? replicaConnection(web, conn, logging) : new Connection({ conn, logging }),
    )
  }
}
