import { encode, encodeOperand } from '../codec.ts'
import type { Stored } from '../driver.ts'
import { ModelError } from '../error.ts'
import { Sourced, sourceOf } from '../source.ts'
import { RowState } from '../state.ts'
import { bareSql } from './bare.ts'
import { type Bindings, quote, Sql } from './bindings.ts'

const name = 'a value in sql`...`'

function storedOf(value: unknown): Stored {
  if (value instanceof Date) return encodeOperand({ name, type: 'date' }, value)
  if (typeof value === 'number') return encode({ name, type: 'real' }, value)
  return encode({ name, type: typeof value === 'bigint' ? 'bigint' : 'any' }, value)
}

function interpolate(value: unknown, before: string, bindings: Bindings): string {
  if (value instanceof Sql) return Sql.write(value, bindings)
  if (Sourced.is(value) && !(value instanceof RowState)) return quote(sourceOf(value).table)
  // It is the text, not the value, that decides whether there is a list here.
  const opening = /\bin\s*(\(\s*)?$/i.exec(before)
  if (opening && (!opening[1] || Array.isArray(value))) {
    const list = bindings.list(Array.from(Array.isArray(value) ? value : [value], storedOf))
    return opening[1] ? list.slice(1, -1) : list
  }
  const stored = storedOf(value)
  const place = bindings.add(stored)
  // D1 binds numbers as doubles, and takes no bigint. The plus leaves the value with no affinity of its own.
  return typeof value === 'bigint' || Number.isSafeInteger(stored)
    ? `(+cast(${place} as integer))`
    : `(${place})`
}

/**
 * Raw SQL with bound values: a whole statement for `query`, or a condition, an argument or a column's value.
 * A list goes after `in`, a model stands for its table, and one piece of SQL can hold another.
 */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  if (!Array.isArray(strings) || !Array.isArray(strings.raw))
    throw new ModelError('sql is a template tag; write sql`...`, with no parentheses')
  const bare = bareSql(strings.join('\0'))
  if (bare.split('\0').length !== strings.length)
    throw new ModelError('A value in sql`...` is inside quotes or a comment; write it bare, as it is bound')
  if (bare.includes('?')) throw new ModelError('sql`...` takes its values as ${value}, not as ?')
  // What follows must not become part of a comment on the last line.
  const end = strings.at(-1)!.includes('--') ? '\n' : ''
  return new Sql(
    (bindings) =>
      strings.reduce((text, next, i) => text + interpolate(values[i - 1], strings[i - 1], bindings) + next) +
      end,
  )
}
