import { byColumns, byCondition, byKey, filterIn, type Query } from './arguments.ts'
import { ModelError } from './error.ts'
import { findPage } from './page.ts'
import { query } from './raw.ts'
import { findRows } from './read.ts'
import { newRow, writeRow } from './row.ts'
import type { TableMeta } from './schema.ts'
import { describe, hidden, hideFromViews, type Source, Sourced, sourceOf } from './source.ts'
import { countRows } from './sql/select.ts'
import { RowState } from './state.ts'
import type { Meta } from './types/model.ts'
import { perform } from './write/plan.ts'
import { deleteRow, saveRow } from './write/row.ts'
import { deleteAll, insertAll, updateAll, upsert } from './write/table.ts'

async function findFirst(source: Source, wanted: Query): Promise<RowState | undefined> {
  return (await findRows(source, wanted, true))[0]
}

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

// Dynamic finders are answered at the end of the prototype chain, so ordinary calls never meet the proxy.
const dynamicFinders: ProxyHandler<object> = {
  get(target, name, model: BaseModel) {
    const [, all, spelled] = (typeof name === 'string' && /^find(All)?By(.+)$/s.exec(name)) || []
    if (!spelled) return Reflect.get(target, name, model)
    const find = all ? findRows : findFirst
    return hidden((...given: unknown[]) => find(sourceOf(model), byColumns(String(name), spelled, given)))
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
    return findFirst(sourceOf(this), byKey(key))
  }

  findFirst(...given: unknown[]): Promise<RowState | undefined> {
    return findFirst(sourceOf(this), byCondition(given))
  }

  findAll(...given: unknown[]): Promise<RowState[]> {
    return findRows(sourceOf(this), byCondition(given))
  }

  findPage(...given: unknown[]): Promise<object> {
    return findPage(sourceOf(this), byCondition(given))
  }

  async count(...given: unknown[]): Promise<number> {
    const source = sourceOf(this)
    const meta = source.meta ?? (await describe(source))
    return (await source.family.connection.read(countRows(meta, filterIn(meta, given)))).rows[0][0] as number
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
