import { isRecord } from '../html/record.ts'
import { type Asked, checkOptions, type Options, type Query } from './arguments.ts'
import type { Result, Statement } from './driver.ts'
import { ModelError } from './error.ts'
import { includer } from './include.ts'
import { prepare, type Reading, recall, withValues } from './prepared.ts'
import { type Column, columnOf, findColumn, linkBetween, type TableMeta } from './schema.ts'
import { describe, relative, type Source } from './source.ts'
import { Bindings } from './sql/bindings.ts'
import { parseOrder } from './sql/order.ts'
import { countRows, type Injection, select, type Selection } from './sql/select.ts'
import { RowState } from './state.ts'

const OPTIONS = ['order', 'count', 'offset', 'fields', 'distinct', 'inject', 'include']

function whole(name: string, value: unknown): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) >= 0)) return value as number
  throw new ModelError(`${name} takes a whole number, 0 or more`)
}

function columnsIn(meta: TableMeta, fields: unknown): Column[] {
  if (!Array.isArray(fields) || fields.length === 0)
    throw new ModelError('fields takes a list of one or more columns')
  return [...new Set(Array.from(fields, (name) => columnOf(meta, name)))]
}

async function injectionOf(source: Source, meta: TableMeta, inject: unknown): Promise<Injection> {
  // A name is not taken for the model, so that options from a request cannot reach another table.
  if (!isRecord(inject) || typeof inject.model !== 'object')
    throw new ModelError("inject takes { model, fields }, as in { model: models.author, fields: ['name'] }")
  checkOptions(inject, ['model', 'fields', 'by'])
  const other = relative(source, inject.model)
  const parent = await describe(other)
  const by = inject.by as string | string[] | undefined
  const prefix = typeof by === 'string' ? by.replace(/_id$/, '') : other.name
  const fields = columnsIn(parent, inject.fields).map((field): [Column, string] => {
    const alias = `${prefix}_${field.name}`
    if (findColumn(meta, alias))
      throw new ModelError(`${meta.name} has a column ${alias} already; leave ${field.name} out of inject`)
    return [field, alias]
  })
  return { parent, link: linkBetween(meta, parent, other.name, by), fields }
}

export function injectionsOf(source: Source, meta: TableMeta, { inject }: Options): Promise<Injection[]> {
  return Promise.all([inject].flat().map((each) => injectionOf(source, meta, each)))
}

export function selectionOf(meta: TableMeta, { fields, order, count, offset, distinct }: Options): Selection {
  return {
    fields: fields === undefined ? undefined : columnsIn(meta, fields),
    order: order === undefined ? undefined : parseOrder(meta, order),
    count: whole('count', count),
    offset: whole('offset', offset),
    distinct: Boolean(distinct),
  }
}

export function rowsOf(source: Source, { fields, injections = [] }: Selection, result: Result): RowState[] {
  const injected = injections.flatMap((each) => each.fields.map(([field, name]) => ({ ...field, name })))
  const rows = RowState.from(source, [...(fields ?? source.meta!.columns), ...injected], result)
  for (const { name } of injected) for (const row of rows) RowState.addExtra(row, name)
  return rows
}

/** Checks and writes a query that is not among the prepared ones. */
async function readAfresh(
  source: Source,
  meta: TableMeta,
  asked: Asked,
  reading: Reading,
): Promise<RowState[]> {
  const { filter, options } = asked
  checkOptions(options, OPTIONS)
  const selection = selectionOf(meta, options)
  selection.filter = filter
  if (reading === 'first') Object.assign(selection, { isFirstOnly: true, count: 1 })
  if (options.inject !== undefined) selection.injections = await injectionsOf(source, meta, options)
  const include = includer(source, options.include)
  const bindings = new Bindings()
  const statement = select(meta, selection, bindings)
  prepare(meta, asked, {
    reading,
    statement,
    slots: bindings.slots,
    columns: selection.fields ?? meta.columns,
  })
  const rows = rowsOf(source, selection, await source.family.connection.read(statement))
  if (include) await include(rows)
  return rows
}

export function findRows(source: Source, query: Query, reading: 'all'): Promise<RowState[]>
export function findRows(source: Source, query: Query, reading: 'first'): Promise<RowState | undefined>
export function findRows(source: Source, query: Query, reading: 'all' | 'first'): Promise<unknown>
export async function findRows(source: Source, query: Query, reading: Reading): Promise<unknown> {
  const meta = source.meta ?? (await describe(source))
  const asked = query(meta)
  const known = recall(asked, reading)
  const rows = known
    ? RowState.from(source, known.columns, await source.family.connection.read(withValues(known, asked.args)))
    : await readAfresh(source, meta, asked, reading)
  return reading === 'first' ? rows[0] : rows
}

function countAfresh(meta: TableMeta, asked: Asked): Statement {
  checkOptions(asked.options, [])
  const bindings = new Bindings()
  const statement = countRows(meta, asked.filter, bindings)
  prepare(meta, asked, { reading: 'count', statement, slots: bindings.slots, columns: [] })
  return statement
}

export async function findCount(source: Source, query: Query): Promise<number> {
  const meta = source.meta ?? (await describe(source))
  const asked = query(meta)
  const known = recall(asked, 'count')
  const statement = known ? withValues(known, asked.args) : countAfresh(meta, asked)
  return (await source.family.connection.read(statement)).rows[0][0] as number
}
