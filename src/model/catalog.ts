import type { Connection } from './connection.ts'
import { createModel } from './definition.ts'
import { ModelError } from './error.ts'
import type { TableMeta } from './schema.ts'
import type { Family } from './source.ts'

/** A table from the migrations, with the definition from models/ if it has one, and that file's name. */
export type CatalogEntry = [meta: TableMeta, definition?: { name: string; methods: object }, alias?: string]

/** Gives a function that makes one request's models. Each model is made when it is first used. */
export function catalog(entries: CatalogEntry[], tablePrefix = ''): (connection: Connection) => object {
  const refuseUnknown: ProxyHandler<object> = {
    get(target, name) {
      // The language itself asks any object for these.
      if (typeof name === 'symbol' || name in target || name === 'then' || name === 'toJSON')
        return Reflect.get(target, name)
      throw new ModelError(
        `The model ${name} needs a table called ${tablePrefix}${name}, and migrations/ makes none`,
      )
    },
  }

  class Models {
    readonly #family: Family
    readonly #made: object[] = []

    static {
      for (const [i, [meta, definition, alias]] of entries.entries()) {
        const name = meta.name.slice(tablePrefix.length)
        if (definition && definition.name !== name)
          throw new ModelError(
            `The file for the model ${name} exports the model ${definition.name}; rename the file`,
          )
        const property = {
          get(this: Models): object {
            const methods = definition?.methods
            return (this.#made[i] ??= createModel({
              name,
              table: meta.name,
              meta,
              family: this.#family,
              methods,
            }))
          },
        }
        for (const each of alias ? [name, alias] : [name])
          Object.defineProperty(this.prototype, each, property)
      }
      Object.setPrototypeOf(this.prototype, new Proxy({}, refuseUnknown))
    }

    constructor(connection: Connection) {
      this.#family = { connection, models: this, model: (name) => Reflect.get(this, name) as object }
    }
  }
  return (connection) => new Models(connection)
}
