// Writes of one row, which afterwards holds what the database does.
import { decode, encode, stamp } from '../codec.ts'
import type { Result, Stored } from '../driver.ts'
import { ConflictError, ModelError } from '../error.ts'
import { type Column, columnOf, isStamped, keyOf, propertyOf, type TableMeta } from '../schema.ts'
import { type Clause, Sql } from '../sql/bindings.ts'
import { select } from '../sql/select.ts'
import { whereStored } from '../sql/where.ts'
import { type Assignments, insert, remove, update } from '../sql/write.ts'
import { own, RowState } from '../state.ts'
import { cellOf, incrementOf, type Ledger, type Plan, type Write } from './plan.ts'

type Before = Map<Column, unknown> | undefined

/** The names that `new` was given before its table was known, to be checked when the row is saved. */
export const unchecked = new WeakMap<RowState, string[]>()

/** Equal for equal values, and unchanged by what later happens to the value. */
function fingerprint(column: Column, value: unknown): unknown {
  if (value === null || value === undefined || value instanceof Sql) return value
  if (column.type === 'json') return encode(column, value)
  if (value instanceof Date) return `\0date ${value.getTime()}`
  return value instanceof Uint8Array ? `\0bytes ${new TextDecoder('latin1').decode(value)}` : value
}

function isChanged(row: RowState, column: Column, before: Before): boolean {
  const value = own(row, column)
  if (!before?.has(column)) return value !== undefined
  return fingerprint(column, value) !== fingerprint(column, decode(column, before.get(column)))
}

function changesOf(row: RowState, meta: TableMeta, before: Before, ledger: Ledger | undefined): Assignments {
  return meta.columns
    .filter((column) => !column.generated && isChanged(row, column, before))
    .map((column) => [column, cellOf(meta, column, own(row, column), ledger, before?.get(column))])
}

/** Adds the time for `updated_at`, and in an insert for `created_at`, where the caller has not set them. */
export function stamped(
  meta: TableMeta,
  values: Assignments,
  isInsert: boolean,
  before?: Before,
): Assignments {
  const now = Date.now()
  const due = meta.columns.filter(
    (column) =>
      isStamped(column) &&
      (isInsert || column.name === 'updated_at') &&
      !values.some(([set]) => set === column),
  )
  return [
    ...values,
    ...due.map((column): [Column, Stored] => [column, stamp(column, now, before?.get(column))]),
  ]
}

function filterOf(row: RowState, meta: TableMeta, before: Before): Clause {
  const key = keyOf(meta, 'change its rows with updateAll and deleteAll').map((column): [Column, Stored] => {
    const value = before ? before.get(column) : own(row, column)
    if (value === undefined || value === null)
      throw new ModelError(
        `This ${meta.name} has no ${column.name}; save it first, or include ${column.name} in fields`,
      )
    return [
      column,
      !before ? encode(column, value) : Array.isArray(value) ? Uint8Array.from(value) : (value as Stored),
    ]
  })
  return whereStored(meta, key)
}

function hasIntegerId(meta: TableMeta): boolean {
  return meta.key.join() === 'id' && columnOf(meta, 'id').type === 'integer'
}

/** Gives the function that reloads a row, sparing the changes in `kept` and any made while the write is away. */
function reloader(row: RowState, meta: TableMeta, kept: Column[] = []): (result: Result) => void {
  const sent = new Map(meta.columns.map((column) => [column, fingerprint(column, own(row, column))]))
  const isKept = (column: Column): boolean =>
    kept.includes(column) || fingerprint(column, own(row, column)) !== sent.get(column)
  return (result) => {
    if (result.rows.length > 0) RowState.reload(row, result, isKept)
  }
}

/** In a unit, a new parent's id is still undefined, and a child that was given it would be saved as an orphan. */
function checkReferences(row: RowState, meta: TableMeta, ledger: Ledger): void {
  for (const { columns, table } of meta.foreignKeys ?? []) {
    const name = columns.find((each) => Object.hasOwn(row, each) && row[each] === undefined)
    if (name && ledger.adds(table)) {
      throw new ModelError(
        `${meta.name}.${name} is undefined, as a new ${table} has no key until the unit is sent; give it that row itself, or null`,
      )
    }
  }
}

function planInsert(
  row: RowState,
  meta: TableMeta,
  isForced: boolean,
  ledger: Ledger | undefined,
): Plan<void> {
  for (const name of unchecked.get(row) ?? []) propertyOf(meta, name)
  if (ledger) checkReferences(row, meta, ledger)
  const values = changesOf(row, meta, undefined, ledger)
  const given = values.flatMap(([column, cell]) => (cell === null ? [] : column))
  // As in Orbit, a new row that is given an integer id stands for the row with that id, if there is one.
  const namesRow =
    !isForced && hasIntegerId(meta) && given.some(({ name }) => name === 'id') && typeof row.id !== 'object'
  const unless = namesRow ? filterOf(row, meta, undefined) : undefined
  const statements = [insert(meta, stamped(meta, values, true), { returning: true, unless })]
  if (unless) statements.unshift(update(meta, stamped(meta, values, false), unless, true))
  if (unless || given.some(({ rowid }) => rowid)) ledger?.disturbed(meta)
  else ledger?.inserted(meta, 1, row)
  const reload = reloader(row, meta)
  return { statements, finish: (results) => results.forEach(reload) }
}

function planUpdate(
  row: RowState,
  meta: TableMeta,
  values: Assignments,
  ledger?: Ledger,
  kept?: Column[],
): Plan<void> {
  const before = RowState.storedOf(row)
  const filter = filterOf(row, meta, before)
  const gone = `This ${meta.name} has been deleted, so it cannot be saved`
  const statement =
    values.length > 0
      ? update(meta, stamped(meta, values, false, before), filter, true)
      : select(meta, { filter })
  if (values.some(([column]) => column.rowid)) ledger?.disturbed(meta)
  const reload = reloader(row, meta, kept)
  return {
    statements: ledger ? [ledger.guard(meta, filter, gone), statement] : [statement],
    finish(results) {
      if (!ledger && results[0].rows.length === 0) throw new ConflictError(gone)
      reload(results.at(-1)!)
    },
  }
}

export function saveRow(row: RowState, forceInsert: unknown): Write<void> {
  return (meta, ledger) => {
    const before = RowState.storedOf(row)
    if (forceInsert || !before) return planInsert(row, meta, Boolean(forceInsert), ledger)
    return planUpdate(row, meta, changesOf(row, meta, before, ledger), ledger)
  }
}

/** Other changes to the row stay as they are: unsaved. */
export function incrementRow(row: RowState, name: unknown, by: unknown): Write<void> {
  return (meta, ledger) => {
    const column = columnOf(meta, name)
    const before = RowState.storedOf(row)
    const kept = meta.columns.filter((each) => each !== column && isChanged(row, each, before))
    return planUpdate(row, meta, [[column, incrementOf(column, by)]], ledger, kept)
  }
}

export function deleteRow(row: RowState): Write<void> {
  return (meta, ledger) => {
    ledger?.disturbed()
    return {
      statements: [remove(meta, filterOf(row, meta, RowState.storedOf(row)))],
      finish() {
        RowState.forget(row)
        if (hasIntegerId(meta)) row.id = undefined
      },
    }
  }
}
