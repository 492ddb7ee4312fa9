// The build and the mapper learn of a table in the same way. A built app does not carry this.
import type { Statement } from './driver.ts'
import { FORMATS } from './formats.ts'
import {
  type Column,
  type ColumnFormat,
  columnOf,
  type ColumnType,
  type ForeignKey,
  isSameColumns,
  isStamped,
  type TableMeta,
} from './schema.ts'
import { blankQuoted } from './sql/bare.ts'

type Described = [
  name: string,
  type: string,
  notNull: number,
  fallback: string | null,
  pk: number,
  hidden: number,
]
type Referring = [id: number, table: string, from: string, to: string | null]
type Indexed = [column: string | null, index: string, unique: number, sqlIfPartial: string | null]
type Defined = [type: string, sql: string]

/** The first that fits a declared type wins. From `int` on, this is SQLite's own order. */
const DECLARATIONS: [RegExp, ColumnType][] = [
  [/^bool/i, 'boolean'],
  [/^(?:date|timestamp)/i, 'date'],
  [/^json\b/i, 'json'],
  [/int/i, 'integer'],
  [/char|clob|text|string/i, 'text'],
  [/blob|binary/i, 'blob'],
  [/real|floa|doub/i, 'real'],
  [/num|dec/i, 'numeric'],
]

/** A column's default shows the form in which its makers write it. */
const DEFAULTS: [RegExp, ColumnFormat][] = [
  [/^'[tf]'$/, 't/f'],
  [/(?:unixepoch|'%s').*\b1000\b|\b1000\b.*(?:unixepoch|'%s')/i, 'epoch-ms'],
  [/julianday.*\b86400000\b/i, 'epoch-ms'],
  [/unixepoch\s*\(|'%s'|julianday.*\b86400\b/i, 'epoch'],
  [/[\dA-Za-z]T[\d%]/, 'iso'],
]

/** The queries whose rows `metaOf` takes. */
export function introspection(table: string): Statement[] {
  return [
    'select name, type, "notnull", dflt_value, pk, hidden from pragma_table_xinfo(?1) where hidden <> 1',
    'select id, "table", "from", "to" from pragma_foreign_key_list(?1) order by id, seq',
    `select part.name as "column", list.name, list."unique",
      (select sql from sqlite_master where list.partial and type = 'index' and name = list.name) as partial
      from pragma_index_list(?1) as list, pragma_index_info(list.name) as part`,
    "select type, sql from sqlite_master where type = 'trigger' or (type = 'table' and name = ?1 collate nocase)",
  ].map((sql) => ({ sql, params: [table] }))
}

/** After `default`, and nowhere else, a bare or double-quoted word is a string. */
function defaultExpression(text: string): string {
  const isWord = /^(?!(?:null|true|false|current_(?:date|time|timestamp))$)[a-z_]\w*$/i.test(text)
  const word = isWord ? text : /^"(.*)"$/s.exec(text)?.[1].replaceAll('""', '"')
  if (word !== undefined) return `'${word.replaceAll("'", "''")}'`
  return text.includes('--') ? `${text}\n` : text
}

function describeColumn(
  [name, declared, notNull, fallback, pk, hidden]: Described,
  indexed: unknown[],
): Column {
  const type = DECLARATIONS.find(([pattern]) => pattern.test(declared))?.[1] ?? 'any'
  const column: Column = { name, type }
  if (!notNull && !pk) column.nullable = true
  if (hidden) column.generated = true
  if (fallback !== null) column.default = defaultExpression(fallback)
  if (type === 'date' || type === 'boolean') column.mixed = true
  else if (!isStamped(column)) return column
  const kind = type === 'boolean' ? type : 'date'
  const shown = DEFAULTS.find(([pattern, format]) => FORMATS[format] === kind && pattern.test(fallback ?? ''))
  const format = shown?.[1] ?? (/^date$/i.test(declared) ? 'date' : undefined)
  if (format) column.format = format
  if (type === 'date' && indexed.includes(name)) column.indexed = true
  return column
}

function foreignKeysOf(rows: Referring[]): ForeignKey[] {
  return [...Map.groupBy(rows, ([id]) => id).values()].map((parts) => ({
    columns: parts.map(([, , from]) => from),
    table: parts[0][1],
    to: parts.flatMap(([, , , to]) => to ?? []),
  }))
}

/** Leaves out an index on expressions, and one whose columns are unique among all rows anyway. */
function partlyUniqueOf(rows: Indexed[], key: string[]): NonNullable<TableMeta['partlyUnique']> {
  const indexes = [...Map.groupBy(rows, ([, index]) => index).values()]
    .filter((parts) => parts.every(([column, , unique]) => unique && column !== null))
    .map((parts) => ({ columns: parts.map(([column]) => column!), sql: parts[0][3] }))
  const whole = [key, ...indexes.filter(({ sql }) => !sql).map(({ columns }) => columns)]
  return indexes.flatMap(({ columns, sql }) => {
    if (!sql || whole.some((other) => isSameColumns(other, columns))) return []
    const where = sql.slice(blankQuoted(sql).search(/(?<=\)\s*where)\b/i)).trim()
    return { columns, where: where.includes('--') ? `${where}\n` : where }
  })
}

/** Whether SQL has a table's name straight after one of some keywords. */
export function namesTable(sql: string, keywords: string, table: string): boolean {
  const name = table.replace(/[^\w\x80-\uffff]/g, '\\$&')
  return new RegExp(`\\b(?:${keywords})\\s*(?:main\\.)?["'\`[]?${name}(?![\\w$])`, 'i').test(sql)
}

export function metaOf(name: string, results: unknown[][][]): TableMeta {
  const [described, referring, indexed, defined] = results as [Described[], Referring[], Indexed[], Defined[]]
  const inIndexes = indexed.map(([column]) => column)
  const columns = described.map((row) => describeColumn(row, inIndexes))
  const keyed = described.filter((row) => row[4]).sort((a, b) => a[4] - b[4])
  const key = (keyed.length > 0 ? keyed : described.filter(([each]) => each === 'id')).map(([each]) => each)
  const meta: TableMeta = { name, columns, key }
  if (referring.length > 0) meta.foreignKeys = foreignKeysOf(referring)
  const partlyUnique = partlyUniqueOf(
    indexed,
    keyed.map(([each]) => each),
  )
  if (partlyUnique.length > 0) meta.partlyUnique = partlyUnique

  const creation = defined.find(([type]) => type === 'table')?.[1]
  if (!creation || indexed.some(([, , , sqlIfPartial]) => sqlIfPartial)) meta.partlyIndexed = true
  if (!creation || /^create\s+virtual|\bwithout\s+rowid\b[^)]*$/i.test(creation)) return meta
  if (keyed.length === 1 && /^integer$/i.test(keyed[0][1])) columnOf(meta, key[0]).rowid = true
  const isMeddledWith = defined.some(
    ([type, sql]) =>
      type === 'trigger' &&
      (namesTable(sql, 'into|delete\\s+from', name) ||
        (/raise\s*\(\s*ignore/i.test(sql) && namesTable(sql, 'on', name))),
  )
  if (!isMeddledWith && !/\bon\s+conflict\b/i.test(creation)) meta.sequential = true
  return meta
}
