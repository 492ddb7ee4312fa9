// Comparing and sorting columns whose dates or booleans may be in any form, with their indexes still of use.
// SQLite sorts numbers before text, so `column < ''` holds for just the numbers.
import { FALSE, TRUE } from '../codec.ts'
import { DAY, LATEST, MOST_SECONDS } from '../dates.ts'
import type { Column } from '../schema.ts'
import type { Bindings } from './bindings.ts'

/** Told that few rows pass a test, SQLite looks them up in the index instead of scanning. */
function rare(test: string): string {
  return `likelihood(${test}, 0.0001)`
}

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
  const bound = (isLower: boolean): string => {
    const day = new Date(Math.min(time + (isLower ? -DAY : DAY), LATEST)).toISOString().slice(0, 10)
    const place = bindings.add(isLower ? day : `${day}~`)
    bindings.bounds.push({ sql, isLower, time, place })
    return place
  }
  const from = comparator[0] === '<' ? '' : `(${sql} >= ${bound(true)} or ${rare(`${sql} < ''`)}) and `
  return from + (comparator[0] === '>' ? '' : `${sql} < ${bound(false)} and `)
}

function tightest({ bounds }: Bindings, sql: string, isLower: boolean): string | undefined {
  const known = bounds.filter((bound) => bound.sql === sql && bound.isLower === isLower)
  return known.sort((a, b) => a.time - b.time).at(isLower ? -1 : 0)?.place
}

/**
 * A test that the first `count` rows by date all pass. The index gives the day of the last of them by text;
 * only rows up to two days beyond it, and those that are not text, are left to be sorted.
 */
export function nearTop(
  sql: string,
  { column, descending }: { column: Column; descending: boolean },
  among: string,
  count: number,
  bindings: Bindings,
): string {
  const [from, to] = [tightest(bindings, sql, true) ?? "''", tightest(bindings, sql, false) ?? "x''"]
  const day = `date(substr(${sql}, 1, 10), '${descending ? -2 : 3} days')`
  const dated = `${among} ${sql} >= ${from} and unixepoch(${sql}) is not null`
  const edge = `(select ${day} ${dated} order by ${sql}${descending ? ' desc' : ''} limit 1 offset ${bindings.add(count - 1)})`
  const range = descending ? `coalesce(${edge}, ${from}) and ${to}` : `${from} and coalesce(${edge}, ${to})`
  return `(${rare(`${sql} between ${range}`)} or ${rare(`${sql} < ''`)}${column.nullable ? ` or ${sql} is null` : ''})`
}
