import { askOnce, checkOptions, type Options } from './arguments.ts'
import { encodeOperand } from './codec.ts'
import { ModelError } from './error.ts'
import { Relation } from './include.ts'
import { findRows } from './read.ts'
import { type Column, findColumn, linkBetween } from './schema.ts'
import { describe, relative, type Source } from './source.ts'
import { type Clause, qualified, quote } from './sql/bindings.ts'
import { joined, membership } from './sql/where.ts'
import { own, put, RowState } from './state.ts'
import type { ModelName } from './types/tables.ts'

interface RelationOptions {
  /** The column or columns that hold the parent's key. By default: the foreign key, or `<parent>_id`. */
  by?: string | readonly string[]
  /** The columns to read of the related rows. Those that link them are read too. */
  fields?: readonly string[]
}

/** The values that link a row, or `undefined` if one is null. */
function valuesIn(source: Source, row: RowState, columns: Column[]): unknown[] | undefined {
  const values = columns.map((column) => own(row, column))
  const absent = columns[values.indexOf(undefined)]
  if (absent) throw new ModelError(`A relation of ${source.name} needs ${absent.name}; include it in fields`)
  return values.includes(null) ? undefined : values
}

function relation<Target extends string, Many extends boolean>(
  target: Target,
  many: Many,
  options: RelationOptions & { order?: string },
): Relation<Target, Many> {
  checkOptions(options as Options, many ? ['by', 'fields', 'order'] : ['by', 'fields'])
  return new Relation(target, many, async (source, rows, name, nested) => {
    const other = relative(source, target)
    const [here, there] = [source.meta!, other.meta ?? (await describe(other))]
    if (findColumn(here, name)?.name === name)
      throw new ModelError(
        `${source.name} has both a column and a relation called ${name}; rename the relation`,
      )
    const link = many
      ? linkBetween(there, here, source.name, options.by)
      : linkBetween(here, there, other.name, options.by)
    const near = link.map((pair) => pair[many ? 1 : 0])
    const far = link.map((pair) => pair[many ? 0 : 1])
    const identity = (values: unknown[] | undefined): string =>
      JSON.stringify(values?.map((value, i) => String(encodeOperand(far[i], value))) ?? null)

    const keys = rows.map((row) => valuesIn(source, row, near))
    const wanted = keys.filter((key) => key !== undefined)
    // With several columns this finds a few rows too many, which no row then claims.
    const filter: Clause = (bindings) =>
      joined(
        far.map((column, i) =>
          membership(qualified(there, column), column, [...new Set(wanted.map((key) => key[i]))], bindings),
        ),
        'and',
      )
    const order = options.order ?? (many ? there.key.map(quote).join() : '')
    const fields = options.fields && [...options.fields, ...far.map((column) => column.name)]
    const found =
      wanted.length > 0
        ? await findRows(
            other,
            () => askOnce(filter, { order: order || undefined, fields, include: nested }),
            'all',
          )
        : []

    const groups = Map.groupBy(found, (row) => identity(valuesIn(other, row, far)))
    for (const [i, row] of rows.entries()) {
      const group = groups.get(identity(keys[i])) ?? []
      put(row, name, many ? group : (group[0] ?? null))
      RowState.addExtra(row, name)
    }
  })
}

/** In `model()`: the row of another model that this one refers to, or `null`. Load it with `include`. */
export function belongsTo<Target extends ModelName>(
  target: Target,
  options: RelationOptions = {},
): Relation<Target, false> {
  return relation(target, false, options)
}

/** In `model()`: the rows of another model that refer to this one, by default in key order. Load them with `include`. */
export function hasMany<Target extends ModelName>(
  target: Target,
  options: RelationOptions & { order?: string } = {},
): Relation<Target, true> {
  return relation(target, true, options)
}
