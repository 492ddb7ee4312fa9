import { encodeOperand } from '../codec.ts'
import type { Comparator, Condition, Value } from '../condition.ts'
import type { Stored } from '../driver.ts'
import { ModelError } from '../error.ts'
import { type Column, columnOf, type TableMeta } from '../schema.ts'
import { type Bindings, type Clause, qualified, Sql } from './bindings.ts'
import { comparable, hasTruth, milliseconds, nearTime } from './mixed.ts'

/** D1's limit, in bytes. */
const LONGEST_PATTERN = 50
const LONGEST_CHAIN = 8

/** A long chain is nested by halves, since D1 limits the depth of an expression to 100. */
export function joined(terms: string[], word: 'and' | 'or'): string {
  if (terms.length === 1) return terms[0]
  const half = terms.length >> 1
  const parts =
    terms.length > LONGEST_CHAIN
      ? [joined(terms.slice(0, half), word), joined(terms.slice(half), word)]
      : terms
  return `(${parts.join(` ${word} `)})`
}

/** Compares a column with a value in the form that `encodeOperand` gives. */
export function compare(
  left: string,
  column: Column,
  comparator: string,
  value: Stored,
  bindings: Bindings,
): string {
  if (!column.mixed || typeof value !== 'number')
    return `${comparable(left, column)} ${comparator} ${bindings.add(value)}`
  if (column.type === 'boolean' && comparator === '=') return hasTruth(left, value === 1)
  const near =
    column.type === 'date' && comparator !== '<>' ? nearTime(left, comparator, value, bindings) : ''
  return `(${near}${comparable(left, column)} ${comparator} ${bindings.add(value)})`
}

export function membership(
  left: string,
  column: Column,
  values: readonly unknown[],
  bindings: Bindings,
): string {
  // Unlike map, Array.from visits a list's holes, which are then refused as undefined.
  const stored = Array.from(values, (value) => encodeOperand(column, value))
  const test = `${comparable(left, column)} in ${bindings.list(stored.filter((value) => value !== null))}`
  return stored.includes(null) ? `(${test} or ${left} is null)` : test
}

function search(left: string, comparator: 'like' | 'contains', right: string): string {
  return comparator === 'like' ? `${left} like ${right}` : `instr(lower(${left}), lower(${right})) > 0`
}

function withValue(
  left: string,
  declared: Column,
  comparator: Comparator,
  value: unknown,
  bindings: Bindings,
): string {
  const { name, type } = declared
  const isSearch = comparator === 'like' || comparator === 'contains'
  if (value instanceof Sql) {
    const right = `(${Sql.write(value, bindings)})`
    return isSearch ? search(left, comparator, right) : `${left} ${comparator} ${right}`
  }
  if (isSearch) {
    const text = encodeOperand({ name, type: 'text' }, value) as string | null
    if (comparator === 'like' && new TextEncoder().encode(text ?? '').length > LONGEST_PATTERN)
      throw new ModelError(`D1 limits a like pattern to ${LONGEST_PATTERN} bytes; write ${name} contains ?`)
    return search(left, comparator, bindings.add(text))
  }
  // Many databases keep dates in columns that are declared as text or integer.
  const holdsDates = value instanceof Date && (type === 'text' || type === 'integer' || type === 'any')
  const column: Column = holdsDates ? { name, type: 'date', mixed: true } : declared
  const isEquality = comparator === '=' || comparator === '<>' || comparator === 'in'
  if (Array.isArray(value) && (comparator === 'in' || type !== 'json')) {
    if (!isEquality) throw new ModelError(`${name} ${comparator} ? takes one value, not a list`)
    return (comparator === '<>' ? 'not ' : '') + membership(left, column, value, bindings)
  }
  if (value === null && isEquality) return `${left} is ${comparator === '<>' ? 'not ' : ''}null`
  return compare(left, column, comparator === 'in' ? '=' : comparator, encodeOperand(column, value), bindings)
}

function withColumn(meta: TableMeta, columns: Column[], comparator: Comparator): string {
  if (comparator === 'like' || comparator === 'contains')
    return search(qualified(meta, columns[0]), comparator, qualified(meta, columns[1]))
  const form = columns.some(({ type }) => type === 'date') ? milliseconds : comparable
  return columns.map((column) => form(qualified(meta, column), column)).join(` ${comparator} `)
}

function test(meta: TableMeta, condition: Condition, args: readonly unknown[], bindings: Bindings): string {
  if (condition.type !== 'compare') {
    const known = bindings.bounds.length
    const parts = condition.type === 'not' ? [condition.term] : condition.terms
    const terms = parts.map((term) => test(meta, term, args, bindings))
    // Under `not` or `or`, a row need not be within a term's bounds.
    if (condition.type === 'not' || (condition.type === 'or' && terms.length > 1))
      bindings.bounds.length = known
    return condition.type === 'not' ? `not (${terms[0]})` : joined(terms, condition.type)
  }
  const { comparator, operand } = condition
  const column = columnOf(meta, condition.column)
  if ('column' in operand) return withColumn(meta, [column, columnOf(meta, operand.column)], comparator)
  const valueOf = (item: Value): unknown => ('arg' in item ? args[item.arg] : item.value)
  const items = 'list' in operand ? operand.list : [operand]
  const value = items.length === 1 ? valueOf(items[0]) : items.flatMap(valueOf)
  const index = bindings.size
  const sql = withValue(qualified(meta, column), column, comparator, value, bindings)
  const isDirect = !column.mixed && comparator !== 'like' && comparator !== 'contains'
  if (isDirect && 'arg' in operand && bindings.size === index + 1)
    bindings.slots.push({ index, arg: operand.arg, column })
  return sql
}

export function where(meta: TableMeta, condition: Condition, args: readonly unknown[]): Clause {
  return (bindings) => test(meta, condition, args, bindings)
}

/** Finds a row by its key, exactly as that is stored. */
export function whereStored(meta: TableMeta, key: [Column, Stored][]): Clause {
  return (bindings) =>
    key.map(([column, value]) => `${qualified(meta, column)} = ${bindings.add(value)}`).join(' and ')
}

export function whereClause(filter: Clause | undefined, bindings: Bindings): string {
  return filter ? ` where ${filter(bindings)}` : ''
}
