// Sorts out what a finder was given. Anything left over is an error, never a wider query.
import { type Parsed, parseCondition } from './condition.ts'
import { ModelError } from './error.ts'
import { parseFinder } from './finder.ts'
import { Memory } from './memory.ts'
import { keyOf, type TableMeta } from './schema.ts'
import { type Clause, Sql } from './sql/bindings.ts'
import { where } from './sql/where.ts'

export type Options = Record<string, unknown>

/** What a finder was asked. A `name` stands for the filter, apart from its `args`. */
export interface Asked {
  filter: Clause | undefined
  options: Options
  name?: string
  args?: readonly unknown[]
}

export type Query = (meta: TableMeta) => Asked

/** Takes the place of a condition in `updateAll` and `deleteAll`, to say that the whole table is meant. */
export const everyRow: unique symbol = /* @__PURE__ */ Symbol('everyRow')

const conditions = new Memory<Parsed>()
const finders = new Memory<Parsed>()

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

export function checkOptions(options: Options, known: string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name))
  if (unknown === undefined) return
  const choice = known.length > 0 ? `(${known.join(', ')})` : 'here'
  throw new ModelError(`${unknown} is not an option ${choice}; to filter, pass a condition such as 'id = ?'`)
}

function ask(
  meta: TableMeta,
  name: string,
  { condition, arity }: Parsed,
  args: readonly unknown[],
  options: Options,
): Asked {
  if (args.length !== arity)
    throw new ModelError(`${name} takes ${arity} value(s), but was given ${args.length}`)
  return { filter: where(meta, condition, args), options, name, args }
}

/** `(condition?, args?, options?)`. */
export function byCondition(given: unknown[]): Query {
  return (meta) => {
    const [source] = given
    let next = typeof source === 'string' || source instanceof Sql ? 1 : 0
    const args = typeof source === 'string' && Array.isArray(given[1]) ? (given[next++] as unknown[]) : []
    const options = isRecord(given[next]) ? (given[next++] as Options) : {}
    if (
      (given.length > 0 && source === undefined) ||
      given.slice(next).some((value) => value !== undefined)
    ) {
      throw new ModelError(
        "A finder takes a condition, a list of values and options, as in ('id > ?', [7], { count: 5 })",
      )
    }
    if (source instanceof Sql) return { filter: (bindings) => `(${Sql.write(source, bindings)})`, options }
    if (typeof source !== 'string') return { filter: undefined, options, name: 'all' }
    const parsed = conditions.get(meta, source) ?? conditions.set(meta, source, parseCondition(source))
    return ask(meta, `"${source}"`, parsed, args, options)
  }
}

/** `(condition?, args?)`. */
export function filterIn(meta: TableMeta, given: unknown[]): Clause | undefined {
  const { filter, options } = byCondition(given)(meta)
  checkOptions(options, [])
  return filter
}

/** `(condition, args?)` or `(everyRow)`. */
export function targetIn(meta: TableMeta, given: unknown[], verb: string): Clause | undefined {
  if (given[0] === everyRow && given.length === 1) return undefined
  if (typeof given[0] === 'string' || given[0] instanceof Sql) return filterIn(meta, given)
  throw new ModelError(`${verb} takes a condition; for the whole table, pass everyRow from 'rotas/model'`)
}

/** A value for each of `arity` columns, then perhaps options. */
function split(given: unknown[], arity: number): [values: unknown[], options: Options] {
  const last = given.at(-1)
  const hasOptions = given.length > arity && (last === undefined || isRecord(last))
  return hasOptions ? [given.slice(0, -1), (last ?? {}) as Options] : [given, {}]
}

export function byColumns(name: string, spelled: string, given: unknown[]): Query {
  return (meta) => {
    const finder = finders.get(meta, spelled) ?? finders.set(meta, spelled, parseFinder(meta, spelled))
    return ask(meta, name, finder, ...split(given, finder.arity))
  }
}

function keyFinder(meta: TableMeta): Parsed {
  const terms = keyOf(meta, 'use findFirst').map(
    ({ name }, arg) => ({ type: 'compare', column: name, comparator: '=', operand: { arg } }) as const,
  )
  return { condition: { type: 'and', terms }, arity: terms.length }
}

export function byKey(given: unknown[]): Query {
  return (meta) => {
    const finder = finders.get(meta, '') ?? finders.set(meta, '', keyFinder(meta))
    const [values, options] = split(given, finder.arity)
    if (values.some(Array.isArray)) throw new ModelError('find takes one key, not a list; use findAll')
    const asked = ask(meta, 'find', finder, values, options)
    // As in SQL, a null key is no row's.
    return values.includes(null) && !values.includes(undefined) ? { filter: () => 'false', options } : asked
  }
}
