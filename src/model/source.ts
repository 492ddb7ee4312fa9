import type { Connection } from './connection.ts'
import { ModelError } from './error.ts'
import type { TableMeta } from './schema.ts'
import type { RowState } from './state.ts'

/** What the models of one request, or of one mapper, have in common. */
export interface Family {
  connection: Connection
  models: object
  /** The model of that name. */
  model(name: string): object
  /** Reads a table that the build has not described. */
  introspect?(source: Source): Promise<TableMeta>
}

/** A table in a database: what a model and its rows share. */
export interface Source {
  /** The model's name, which lacks the table prefix. */
  name: string
  table: string
  /** From the build, or else read from the database on first use. */
  meta: TableMeta | undefined
  family: Family
  /** What was given to `model()`. */
  methods: object | undefined
  Row: typeof RowState
}

/** A model or a row. Its workings are private, so that a column or a finder may have any name. */
export class Sourced {
  readonly #source: Source

  constructor(source: Source) {
    this.#source = source
  }

  static is(holder: unknown): holder is Sourced {
    return typeof holder === 'object' && holder !== null && #source in holder
  }

  static sourceOf(holder: unknown): Source {
    if (Sourced.is(holder)) return holder.#source
    throw new ModelError('This takes a model or a row, and was given neither')
  }
}

export const sourceOf = Sourced.sourceOf

/** Requests share a finished description, never the wait for one. */
export async function describe(source: Source): Promise<TableMeta> {
  const meta = source.meta ?? (await source.family.introspect!(source))
  // Rows hold on to its columns, so of several that were read at once the first must stay.
  return (source.meta ??= meta)
}

/** The source of a model, which is given as itself or by name. */
export function relative({ family }: Source, model: unknown): Source {
  return sourceOf(typeof model === 'string' ? family.model(model) : model)
}
