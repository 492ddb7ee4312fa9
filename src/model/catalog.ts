import { createModel } from './definition.ts'
import { d1, type D1Connection } from './drivers/d1.ts'
import type { TableMeta } from './schema.ts'

/** A table from the migrations, with the definition from models/ if it has one. */
export type CatalogEntry = [meta: TableMeta, definition?: { methods: object }]

/** Gives a function that makes one request's models. Each model is made when it is first used. */
export function catalog(entries: CatalogEntry[]): (conn: D1Connection | undefined) => object {
  class Models {
    readonly #driver

    static {
      for (const [meta, definition] of entries) {
        const { name } = meta
        Object.defineProperty(this.prototype, name, {
          get(this: Models) {
            const value = createModel(
              { name, table: name, driver: this.#driver, meta, models: this },
              definition?.methods,
            )
            Object.defineProperty(this, name, { value })
            return value
          },
        })
      }
    }

    constructor(conn: D1Connection | undefined) {
      this.#driver = d1(conn)
    }
  }
  return (conn) => new Models(conn)
}
