import { type Parsed, parseCondition } from './condition.ts'
import type { StoredRow } from './driver.ts'
import { ModelError } from './error.ts'
import { parseFinder } from './finder.ts'
import { BaseRow } from './row.ts'
import type { TableMeta } from './schema.ts'
import { hideFromViews, introspect, type Source } from './source.ts'
import { type Filter, select } from './sql.ts'
import type { FindOptions } from './types.ts'

type Query = (meta: TableMeta) => [Filter | undefined, FindOptions]

const MAX_REMEMBERED = 500
const conditions = new Map<string, Parsed>()

function parsed(source: string): Parsed {
  let result = conditions.get(source)
  if (!result) {
    if (conditions.size === MAX_REMEMBERED) conditions.clear()
    conditions.set(source, (result = parseCondition(source)))
  }
  return result
}

function isOptions(value: unknown): value is FindOptions {
  return (
    typeof value === 'object' &&
    value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value))
  )
}

function filterOf({ condition, arity }: Parsed, args: readonly unknown[], what: string): Filter {
  if (args.length !== arity)
    throw new ModelError(`${what} takes ${arity} value(s), but was given ${args.length}`)
  return { condition, args }
}

/** Sorts out `(condition?, args?, options?)`. Anything left over is an error, never a wider query. */
function byCondition(given: unknown[]): Query {
  return () => {
    const rest = [...given]
    const source = typeof rest[0] === 'string' ? (rest.shift() as string) : undefined
    const args = source !== undefined && Array.isArray(rest[0]) ? (rest.shift() as unknown[]) : []
    const options = isOptions(rest[0]) ? (rest.shift() as FindOptions) : {}
    const isLostCondition = source === undefined && given.length > 0 && given[0] === undefined
    if (isLostCondition || rest.some((value) => value !== undefined)) {
      throw new ModelError(
        "A finder takes a condition, a list of values and options, as in ('id > ?', [7], { count: 5 })",
      )
    }
    return [
      source === undefined ? undefined : filterOf(parsed(source), args, JSON.stringify(source)),
      options,
    ]
  }
}

function byColumns(name: string, spelled: string, given: unknown[]): Query {
  return (meta) => {
    const finder = parseFinder(meta, spelled)
    const last = given.at(-1)
    const hasOptions = given.length > finder.arity && (last === undefined || isOptions(last))
    return [filterOf(finder, hasOptions ? given.slice(0, -1) : given, name), (hasOptions && last) || {}]
  }
}

function byKey(given: unknown[]): Query {
  return (meta) => {
    if (meta.key.length === 0) throw new ModelError(`${meta.name} has no primary key; use findFirst`)
    if (given.some(Array.isArray)) throw new ModelError('find takes one key, not a list; use findAll')
    const terms = meta.key.map(
      (column, arg) => ({ type: 'compare', column, comparator: '=', operand: { arg } }) as const,
    )
    return [
      filterOf({ condition: { type: 'and', terms }, arity: terms.length }, given, `${meta.name}.find`),
      {},
    ]
  }
}

/** The finders of one table. */
export class BaseModel {
  readonly #source: Source
  readonly #Row: typeof BaseRow

  static {
    hideFromViews(this.prototype)
    // Dynamic finders are answered at the end of the prototype chain, so ordinary calls never meet the proxy.
    const dynamic = new Proxy(
      {},
      {
        get(target, name, model: BaseModel) {
          const [, all, spelled] = (typeof name === 'string' && /^find(All)?By(.+)$/s.exec(name)) || []
          if (!spelled) return Reflect.get(target, name, model)
          const query = (given: unknown[]): Query => byColumns(String(name), spelled, given)
          return (...given: unknown[]) => (all ? model.#all(query(given)) : model.#first(query(given)))
        },
      },
    )
    Object.setPrototypeOf(this.prototype, dynamic)
  }

  constructor(source: Source, Row: typeof BaseRow) {
    this.#source = source
    this.#Row = Row
  }

  get models(): object {
    return this.#source.models
  }

  async #all(query: Query, limit?: FindOptions): Promise<BaseRow[]> {
    const source = this.#source
    const meta = source.meta ?? (await introspect(source))
    const [filter, options] = query(meta)
    const rows = await source.driver.run(select(meta, filter, { ...options, ...limit }))
    return rows.map((stored) => new this.#Row(source, stored, true))
  }

  async #first(query: Query): Promise<BaseRow | undefined> {
    return (await this.#all(query, { count: 1 }))[0]
  }

  find(...key: unknown[]): Promise<BaseRow | undefined> {
    return this.#first(byKey(key))
  }

  findFirst(...given: unknown[]): Promise<BaseRow | undefined> {
    return this.#first(byCondition(given))
  }

  findAll(...given: unknown[]): Promise<BaseRow[]> {
    return this.#all(byCondition(given))
  }

  new(values: StoredRow = {}): BaseRow {
    return new this.#Row(this.#source, values, false)
  }
}
