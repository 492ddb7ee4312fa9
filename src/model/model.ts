import { hidden, hideFromViews } from '../html/hidden.ts'
import { byColumns, byCondition, byKey } from './arguments.ts'
import { ModelError } from './error.ts'
import { findPage } from './page.ts'
import { query } from './raw.ts'
import { findCount, findRows } from './read.ts'
import { newRow, writeRow } from './row.ts'
import type { TableMeta } from './schema.ts'
import { describe, Sourced, sourceOf } from './source.ts'
import { RowState } from './state.ts'
import type { Meta } from './types/model.ts'
import { perform } from './write/plan.ts'
import { deleteRow, saveRow } from './write/row.ts'
import { deleteAll, insertAll, updateAll, upsert } from './write/table.ts'

/** A copy, since every request has the same original. */
function publish({ columns, key }: TableMeta): Meta {
  return {
    columns: columns.map(({ name, type, nullable = false }) => ({ name, type, nullable })),
    key: [...key],
  }
}

function rowOf(model: BaseModel, row: unknown): RowState {
  const { table } = sourceOf(model)
  if (row instanceof RowState && sourceOf(row).table === table) return row
  throw new ModelError(`This takes a row of ${table}, from a finder or from new`)
}

function readingOf(name: string): 'all' | 'first' | undefined {
  if (name.startsWith('findAllBy')) return name === 'findAllBy' ? undefined : 'all'
  return name.startsWith('findBy') && name !== 'findBy' ? 'first' : undefined
}

// Dynamic finders are answered at the end of the prototype chain, so ordinary calls never meet the proxy.
const dynamicFinders: ProxyHandler<object> = {
  get(target, name, model: BaseModel) {
    const reading = typeof name === 'string' && readingOf(name)
    if (!reading) return Reflect.get(target, name, model)
    return hidden((...given: unknown[]) => findRows(sourceOf(model), byColumns(name, given), reading))
  },
}

/** The methods of every model. They are described in types/model.ts. */
export class BaseModel extends Sourced {
  static {
    hideFromViews(this.prototype)
    Object.setPrototypeOf(this.prototype, new Proxy({}, dynamicFinders))
  }

  get name(): string {
    return sourceOf(this).name
  }

  get tableName(): string {
    return sourceOf(this).table
  }

  get models(): object {
    return sourceOf(this).family.models
  }

  get meta(): Meta | undefined {
    const { meta } = sourceOf(this)
    return meta && publish(meta)
  }

  async describe(): Promise<Meta> {
    return publish(await describe(sourceOf(this)))
  }

  find(...key: unknown[]): Promise<RowState | undefined> {
    return findRows(sourceOf(this), byKey(key), 'first')
  }

  findFirst(...given: unknown[]): Promise<RowState | undefined> {
    return findRows(sourceOf(this), byCondition(given), 'first')
  }

  findAll(...given: unknown[]): Promise<RowState[]> {
    return findRows(sourceOf(this), byCondition(given), 'all')
  }

  findPage(...given: unknown[]): Promise<object> {
    return findPage(sourceOf(this), byCondition(given))
  }

  count(...given: unknown[]): Promise<number> {
    return findCount(sourceOf(this), byCondition(given))
  }

  query(piece: unknown): Promise<object[]> {
    return query(sourceOf(this), piece)
  }

  new(values: unknown = {}): RowState {
    return newRow(sourceOf(this), values)
  }

  async save(row: RowState, forceInsert = false): Promise<RowState> {
    return writeRow(rowOf(this, row), saveRow(row, forceInsert))
  }

  async delete(row: RowState): Promise<void> {
    await writeRow(rowOf(this, row), deleteRow(row))
  }

  insertAll(rows: unknown): Promise<number> {
    return perform(sourceOf(this), insertAll(rows))
  }

  upsert(values: unknown, options?: unknown): Promise<RowState> {
    return perform(sourceOf(this), upsert(sourceOf(this), values, options))
  }

  updateAll(values: unknown, ...target: unknown[]): Promise<number> {
    return perform(sourceOf(this), updateAll(values, target))
  }

  deleteAll(...target: unknown[]): Promise<number> {
    return perform(sourceOf(this), deleteAll(target))
  }
}
