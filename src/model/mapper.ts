import { createModel } from './definition.ts'
import { d1, type D1Connection } from './drivers/d1.ts'
import type { Methods, MethodsThis, Model } from './types.ts'

export interface MapperOptions {
  /** A D1 binding. */
  conn: D1Connection
  /** Put before a model's name to give its table's. */
  tablePrefix?: string
}

export interface Mapper {
  /** The model of a table, with optional finders and row methods. The table is read on first use. */
  new: <Name extends string, Added extends Methods = Record<never, never>>(
    name: Name,
    methods?: Added & ThisType<MethodsThis<Name, Added>>,
  ) => Model<Name, Added>
}

/** Makes models in any Worker, with no build step. */
export function mapper({ conn, tablePrefix = '' }: MapperOptions): Mapper {
  const driver = d1(conn)
  const models: Record<string, object> = Object.create(null)
  const create = (name: string, methods?: object): object =>
    (models[name] = createModel(
      { name, table: tablePrefix + name, driver, meta: undefined, models },
      methods,
    ))
  return { new: create } as Mapper
}
