// All SQL text is made here. Names come from the table's metadata, and values are always bound.
import { encodeOperand } from './codec.ts'
import type { Comparator, Condition } from './condition.ts'
import type { Statement, Stored } from './driver.ts'
import { ModelError } from './error.ts'
import { type Column, columnOf, type TableMeta } from './schema.ts'
import type { FindOptions } from './types.ts'

/** A condition with its arguments. */
export interface Filter {
  condition: Condition
  args: readonly unknown[]
}

/** Columns with the values to give them, or to find them by. */
export type Assignments = [column: string, value: Stored][]

const OPTIONS = ['order', 'count', 'offset', 'fields', 'distinct']

function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`
}

/** SQLite reads a quoted name that is no column as a string. With the table in front, it is an error. */
function qualified(meta: TableMeta, name: string): string {
  return `${quote(meta.name)}.${quote(columnOf(meta, name).name)}`
}

/** A list travels as one JSON parameter, so its length is not bound by D1's limit of 100. */
function membership(left: string, column: Column, values: unknown[], params: Stored[]): string {
  const stored = values.map((value) => encodeOperand(column, value))
  if (stored.some((value) => value instanceof Uint8Array)) throw new ModelError('A list cannot hold bytes')
  params.push(JSON.stringify(stored.filter((value) => value !== null)))
  const test = `${left} in (select value from json_each(?))`
  return stored.includes(null) ? `(${test} or ${left} is null)` : test
}

function comparison(
  left: string,
  column: Column,
  comparator: Comparator,
  value: unknown,
  params: Stored[],
): string {
  const isEquality = comparator === '=' || comparator === '<>' || comparator === 'in'
  if (Array.isArray(value) && (comparator === 'in' || column.type !== 'json')) {
    if (!isEquality) throw new ModelError(`${column.name} ${comparator} ? takes one value, not a list`)
    return (comparator === '<>' ? 'not ' : '') + membership(left, column, value, params)
  }
  if (value === null && isEquality) return `${left} is ${comparator === '<>' ? 'not ' : ''}null`
  params.push(encodeOperand(comparator === 'like' ? { ...column, type: 'text' } : column, value))
  return `${left} ${comparator === 'in' ? '=' : comparator} ?`
}

function test(meta: TableMeta, condition: Condition, args: readonly unknown[], params: Stored[]): string {
  if (condition.type === 'not') return `not (${test(meta, condition.term, args, params)})`
  if (condition.type !== 'compare') {
    const terms = condition.terms.map((term) => test(meta, term, args, params))
    return terms.length === 1 ? terms[0] : `(${terms.join(` ${condition.type} `)})`
  }
  const { column, comparator, operand } = condition
  const left = qualified(meta, column)
  if ('column' in operand)
    return `${left} ${comparator === 'in' ? '=' : comparator} ${qualified(meta, operand.column)}`
  return comparison(
    left,
    columnOf(meta, column),
    comparator,
    'arg' in operand ? args[operand.arg] : operand.value,
    params,
  )
}

function ordering(meta: TableMeta, order: unknown): string {
  const terms = (typeof order === 'string' ? order : '').split(',').map((term) => {
    const words = term.trim().split(/\s+/)
    const modifiers = words.slice(1).join(' ').toLowerCase()
    if (!words[0] || !/^(?:(?:asc|desc)(?: nulls (?:first|last))?|nulls (?:first|last))?$/.test(modifiers)) {
      throw new ModelError(
        `The order ${JSON.stringify(order)} is not a list of columns, each with asc or desc`,
      )
    }
    return `${qualified(meta, words[0])} ${modifiers}`.trimEnd()
  })
  return terms.join(', ')
}

function whole(name: string, value: unknown): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number
  throw new ModelError(`${name} takes a whole number, 0 or more`)
}

export function select(meta: TableMeta, filter: Filter | undefined, options: FindOptions): Statement {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name))
  if (unknown) {
    throw new ModelError(
      `${unknown} is not an option (${OPTIONS.join(', ')}); to filter, pass a condition such as 'id = ?'`,
    )
  }
  const { order, count, offset, distinct, fields } = options
  if (fields !== undefined && !(Array.isArray(fields) && fields.length > 0)) {
    throw new ModelError('fields takes a list of one or more columns')
  }
  const params: Stored[] = []
  const columns = fields
    ?.map((name) => `${qualified(meta, name)} as ${quote(columnOf(meta, name).name)}`)
    .join(', ')
  let sql = `select ${distinct ? 'distinct ' : ''}${columns ?? '*'} from ${quote(meta.name)}`
  if (filter) sql += ` where ${test(meta, filter.condition, filter.args, params)}`
  if (order !== undefined) sql += ` order by ${ordering(meta, order)}`
  if (count !== undefined || offset !== undefined) {
    sql += ' limit ? offset ?'
    params.push(count === undefined ? -1 : whole('count', count), whole('offset', offset ?? 0))
  }
  return { sql, params }
}

function equalities(assignments: Assignments, separator: string): string {
  return assignments.map(([name]) => `${quote(name)} = ?`).join(separator)
}

function valuesOf(assignments: Assignments): Stored[] {
  return assignments.map(([, value]) => value)
}

export function insert(meta: TableMeta, values: Assignments): Statement {
  const names = values.map(([name]) => quote(name)).join(', ')
  const body =
    values.length > 0 ? `(${names}) values (${values.map(() => '?').join(', ')})` : 'default values'
  return { sql: `insert into ${quote(meta.name)} ${body} returning *`, params: valuesOf(values) }
}

export function update(meta: TableMeta, values: Assignments, key: Assignments): Statement {
  const sql = `update ${quote(meta.name)} set ${equalities(values, ', ')} where ${equalities(key, ' and ')} returning *`
  return { sql, params: valuesOf([...values, ...key]) }
}

export function remove(meta: TableMeta, key: Assignments): Statement {
  return { sql: `delete from ${quote(meta.name)} where ${equalities(key, ' and ')}`, params: valuesOf(key) }
}
