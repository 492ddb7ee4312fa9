// Sorts out what a finder was given. Anything left over is an error, never a wider query.
import { isRecord } from '../html/record.ts'
import { type Parsed, parseCondition } from './condition.ts'
import { ModelError } from './error.ts'
import { parseFinder } from './finder.ts'
import { Memory } from './memory.ts'
import type { Prepared } from './prepared.ts'
import { keyOf, type TableMeta } from './schema.ts'
import { type Clause, Sql } from './sql/bindings.ts'
import { where } from './sql/where.ts'

export type Options = Record<string, unknown>

/** What a finder was asked. */
export interface Asked {
  filter: Clause | undefined
  options: Options
  args: readonly unknown[]
  /** The queries that have been written with this filter, if it is one that can be known again. */
  prepared: Prepared[] | undefined
}

/** A condition or a finder's name, once it has been read. */
interface Known extends Parsed {
  name: string
  prepared: Prepared[]
}

export type Query = (meta: TableMeta) => Asked

/** Takes the place of a condition in `updateAll` and `deleteAll`, to say that the whole table is meant. */
export const everyRow: unique symbol = /* @__PURE__ */ Symbol('everyRow')

const conditions = new Memory<Known>()
const finders = new Memory<Known>()
const unfiltered = new WeakMap<TableMeta, Prepared[]>()

export function checkOptions(options: Options, known: string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name))
  if (unknown === undefined) return
  const choice = known.length > 0 ? `(${known.join(', ')})` : 'here'
  throw new ModelError(`${unknown} is not an option ${choice}; to filter, pass a condition such as 'id = ?'`)
}

function known(name: string, { condition, arity }: Parsed): Known {
  return { name, condition, arity, prepared: [] }
}

function ask(
  meta: TableMeta,
  { name, condition, arity, prepared }: Known,
  args: readonly unknown[],
  options: Options,
): Asked {
  if (args.length !== arity)
    throw new ModelError(`${name} takes ${arity} value(s), but was given ${args.length}`)
  return { filter: where(meta, condition, args), options, args, prepared }
}

/** For a filter that has its values in it. */
export function askOnce(filter: Clause, options: Options): Asked {
  return { filter, options, args: [], prepared: undefined }
}

function askAll(meta: TableMeta, options: Options): Asked {
  let prepared = unfiltered.get(meta)
  if (!prepared) unfiltered.set(meta, (prepared = []))
  return { filter: undefined, options, args: [], prepared }
}

/** `(condition?, args?, options?)`. */
export function byCondition(given: unknown[]): Query {
  return (meta) => {
    const source = given[0]
    let next = typeof source === 'string' || source instanceof Sql ? 1 : 0
    const args = typeof source === 'string' && Array.isArray(given[1]) ? (given[next++] as unknown[]) : []
    const options = isRecord(given[next]) ? (given[next++] as Options) : {}
    if (
      (given.length > 0 && source === undefined) ||
      (next < given.length && given.slice(next).some((value) => value !== undefined))
    ) {
      throw new ModelError(
        "A finder takes a condition, a list of values and options, as in ('id > ?', [7], { count: 5 })",
      )
    }
    if (source instanceof Sql) return askOnce((bindings) => `(${Sql.write(source, bindings)})`, options)
    if (typeof source !== 'string') return askAll(meta, options)
    const condition =
      conditions.get(meta, source) ??
      conditions.set(meta, source, known(`"${source}"`, parseCondition(source)))
    return ask(meta, condition, args, options)
  }
}

/** `(condition?, args?)`. */
function filterIn(meta: TableMeta, given: unknown[]): Clause | undefined {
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

/** A value for each of a finder's columns, then perhaps options. */
function askFinder(meta: TableMeta, finder: Known, given: unknown[]): Asked {
  const last = given[given.length - 1]
  const hasOptions = given.length > finder.arity && (last === undefined || isRecord(last))
  return hasOptions
    ? ask(meta, finder, given.slice(0, -1), (last ?? {}) as Options)
    : ask(meta, finder, given, {})
}

/** For a name such as `findAllByPostId`. */
export function byColumns(name: string, given: unknown[]): Query {
  return (meta) => {
    const finder =
      finders.get(meta, name) ??
      finders.set(meta, name, known(name, parseFinder(meta, name.slice(name.indexOf('By') + 2))))
    return askFinder(meta, finder, given)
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
    const finder = finders.get(meta, 'find') ?? finders.set(meta, 'find', known('find', keyFinder(meta)))
    if (given.some(Array.isArray)) throw new ModelError('find takes one key, not a list; use findAll')
    const asked = askFinder(meta, finder, given)
    // As in SQL, a null key is no row's.
    const isNull = asked.args.includes(null) && !asked.args.includes(undefined)
    return isNull ? askOnce(() => 'false', asked.options) : asked
  }
}
