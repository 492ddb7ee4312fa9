import { catalog, type CatalogEntry } from '../model/catalog.ts'
import { Connection } from '../model/connection.ts'
import type { Config } from './config.ts'
import { type D1Binding, replicaConnection } from './replicas.ts'
import type { Web } from './web.ts'

/** Gives the function that makes a request's models, on the `DB` binding. */
export function requestModels(
  entries: CatalogEntry[],
  { tablePrefix, logging, replicas }: Config['database'] = {},
): (web: Web<unknown>) => object {
  const create = catalog(entries, tablePrefix)
  return (web) => {
    const conn = (web.env as { DB?: D1Binding }).DB
    return create(
      replicas && conn ? replicaConnection(web, conn, logging) : new Connection({ conn, logging }),
    )
  }
}
