import { hideFromViews } from '../html/hidden.ts'
import { propertyOf } from './schema.ts'
import { type Source, sourceOf } from './source.ts'
import { put, RowState } from './state.ts'
import { perform, type Write } from './write/plan.ts'
import { deleteRow, incrementRow, saveRow, unchecked } from './write/row.ts'
import { checkValues } from './write/table.ts'

const writing = new WeakMap<RowState, Promise<unknown>>()

/** One row's writes take turns, so that saving a new row twice at once inserts it once. */
export async function writeRow<Row extends RowState>(row: Row, write: Write<void>): Promise<Row> {
  const start = (): Promise<void> => perform(sourceOf(row), write)
  const done = writing.get(row)?.then(start, start) ?? start()
  writing.set(row, done)
  try {
    await done
  } finally {
    if (writing.get(row) === done) writing.delete(row)
  }
  return row
}

export function newRow(source: Source, values: unknown): RowState {
  checkValues(values)
  const row = new source.Row(source)
  const names = Object.keys(values)
  if (!source.meta) unchecked.set(row, names)
  for (const name of names) put(row, source.meta ? propertyOf(source.meta, name).name : name, values[name])
  return row
}

/** The methods of every row. A column of the same name hides one. */
export class BaseRow extends RowState {
  static {
    hideFromViews(this.prototype)
  }

  get models(): unknown {
    return sourceOf(this).family.models
  }

  /** Lets a table have a column called `models`. */
  set models(value: unknown) {
    Object.defineProperty(this, 'models', { value, enumerable: true, writable: true, configurable: true })
  }

  save(forceInsert = false): Promise<this> {
    return writeRow(this, saveRow(this, forceInsert))
  }

  increment(column: unknown, by: unknown = 1): Promise<this> {
    return writeRow(this, incrementRow(this, column, by))
  }

  async delete(): Promise<void> {
    await writeRow(this, deleteRow(this))
  }

  toJSON(): Record<string, unknown> {
    const columns = sourceOf(this).meta?.columns.map(({ name }) => name) ?? Object.keys(this)
    const record = {}
    for (const name of [...columns, ...RowState.extrasOf(this)]) {
      const value = this[name]
      // JSON.stringify refuses a bigint.
      if (Object.hasOwn(this, name)) put(record, name, typeof value === 'bigint' ? String(value) : value)
    }
    return record
  }
}
