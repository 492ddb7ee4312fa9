import { catalog, type CatalogEntry } from '../model/catalog.ts'
import type { D1Connection } from '../model/drivers/d1.ts'
import type { Web } from './web.ts'

/** Gives the function that makes a request's models, on the `DB` binding. */
export function requestModels(entries: CatalogEntry[]): (web: Web<unknown>) => object {
  const create = catalog(entries)
  return (web) => create((web.env as { DB?: D1Connection }).DB)
}
