// Comparing and sorting columns whose dates or booleans may be in any form, with their indexes still of use.
// SQLite sorts numbers before text, so `column < ''` holds for just the numbers.
import { FALSE, TRUE } from '../codec.ts'
import { DAY, LATEST, MOST_SECONDS } from '../dates.ts'
import type { Column } from '../schema.ts'
import type { Bindings } from './bindings.ts'

/** A date in milliseconds. */
export function milliseconds(sql: string, { mixed, format }: Column): string {
  if (!mixed && format?.startsWith('epoch')) return format === 'epoch' ? `${sql} * 1000` : sql
  const number = `${sql} * iif(abs(${sql}) < ${MOST_SECONDS}, 1000, 1)`
  return `round(iif(${sql} < '', ${number}, unixepoch(${sql}, 'subsec') * 1000))`
}

export function hasTruth(sql: string, truth: boolean): string {
  const forms = (truth ? TRUE : FALSE).map((form) => (typeof form === 'string' ? `'${form}'` : form))
  return `${sql} in (${forms.join(', ')})`
}

/** What to compare or sort a column by. It goes with the values of `encodeOperand`. */
export function comparable(sql: string, column: Column): string {
  if (!column.mixed) return sql
  return column.type === 'date' ? milliseconds(sql, column) : `(${hasTruth(sql, true)})`
}

/** Tests, each ending in `and`, that an index can answer. Whatever its zone, a date's text is within a day. */
export function nearTime(sql: string, comparator: string, time: number, bindings: Bindings): string {
  const day = (shift: number): string =>
    new Date(Math.min(time + shift * DAY, LATEST)).toISOString().slice(0, 10)
  const from =
    comparator[0] === '<' ? '' : `(${sql} >= ${bindings.add(day(-1))} or unlikely(${sql} < '')) and `
  const to = comparator[0] === '>' ? '' : `${sql} < ${bindings.add(`${day(1)}~`)} and `
  return from + to
}

/**
 * A test that the first `count` rows by date all pass. The index gives the day of the last of them by text;
 * only rows up to two days beyond it, and those that are not text, are left to be sorted.
 */
export function nearTop(
  sql: string,
  column: Column,
  descending: boolean,
  from: string,
  count: string,
): string {
  const day = `date(substr(${sql}, 1, 10), '${descending ? -2 : 3} days')`
  const dated = `${from} ${sql} >= '' and unixepoch(${sql}) is not null`
  const edge = `(select ${day} ${dated} order by ${sql}${descending ? ' desc' : ''} limit 1 offset ${count} - 1)`
  const test = descending
    ? `unlikely(${sql} >= coalesce(${edge}, '')) or unlikely(${sql} < '')`
    : `unlikely(${sql} < coalesce(${edge}, x''))`
  return `(${test}${column.nullable ? ` or ${sql} is null` : ''})`
}
