import { ModelError } from './error.ts'
import { type ColumnFormat, columnOf, type ColumnType, type TableMeta } from './schema.ts'

export const FORMATS: Record<ColumnFormat, ColumnType> = {
  datetime: 'date',
  date: 'date',
  iso: 'date',
  epoch: 'date',
  'epoch-ms': 'date',
  boolean: 'boolean',
  't/f': 'boolean',
  json: 'json',
  bigint: 'bigint',
}

/** Takes the app's word for the form in which a column holds its values. */
export function applyFormat(meta: TableMeta, name: string, format: ColumnFormat): void {
  if (!Object.hasOwn(FORMATS, format))
    throw new ModelError(`${format} is no format for a column; use ${Object.keys(FORMATS).join(', ')}`)
  const column = columnOf(meta, name)
  if (column.type === 'text' && format.startsWith('epoch'))
    throw new ModelError(`${meta.name}.${column.name} is text, in which ${format} numbers would not sort`)
  if (column.type !== 'integer' && format === 'bigint')
    throw new ModelError(`${meta.name}.${column.name} is not an integer column, so it cannot be a bigint`)
  delete column.mixed
  delete column.indexed
  Object.assign(column, { type: FORMATS[format], format })
}
