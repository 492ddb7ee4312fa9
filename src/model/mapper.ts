import { Connection, type ConnectionOptions } from './connection.ts'
import { createModel } from './definition.ts'
import { ModelError } from './error.ts'
import { MIGRATE } from './failure.ts'
import { applyFormat } from './formats.ts'
import { introspection, metaOf } from './introspect.ts'
import type { ColumnFormat, TableMeta } from './schema.ts'
import type { Family, Source } from './source.ts'
import type { Methods, MethodsThis, Model } from './types/model.ts'

/** What `mapper` takes. */
export interface MapperOptions extends ConnectionOptions {
  /** Put before a model's name to give its table's. */
  tablePrefix?: string
  /** By model and column, the one form that values are stored in: `{ post: { published_at: 'epoch' } }`. */
  columns?: Record<string, Record<string, ColumnFormat>>
}

/** As in Orbit, its options can also be set after it is made. */
export interface Mapper extends MapperOptions {
  /** The model of a table, with optional finders, row methods and relations. The table is read on first use. */
  new: <Name extends string, Added extends Methods = Record<never, never>>(
    name: Name,
    methods?: Added & ThisType<MethodsThis<Name, Added>>,
  ) => Model<Name, Added>
}

async function readTable(
  { name, table, family }: Source,
  { columns = {} }: MapperOptions,
): Promise<TableMeta> {
  const results = await Promise.all(
    introspection(table).map((statement) => family.connection.read(statement)),
  )
  if (results[0].rows.length === 0)
    throw new ModelError(
      `The model ${name} needs a table called ${table}, and the database has none; ${MIGRATE}`,
    )
  const meta = metaOf(
    table,
    results.map(({ rows }) => rows),
  )
  for (const [column, format] of Object.entries(columns[name] ?? {})) applyFormat(meta, column, format)
  return meta
}

/** Makes models in any Worker, with no build step. It is safe at module scope, where it reads each table once. */
export function mapper(options: MapperOptions = {}): Mapper {
  const models: Record<string, object> = Object.create(null)
  const create = (name: string, methods?: object): object =>
    (models[name] = createModel({
      name,
      table: (made.tablePrefix ?? '') + name,
      meta: undefined,
      family,
      methods,
    }))
  const made = { tablePrefix: '', logging: false, ...options, new: create } as Mapper
  const family: Family = {
    connection: new Connection(made),
    models,
    model: (name) => models[name] ?? create(name),
    introspect: (source) => readTable(source, made),
  }
  return made
}
