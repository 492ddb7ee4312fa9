// Writes that need no row to have been read.
import { isRecord } from '../../html/record.ts'
import { checkOptions, targetIn } from '../arguments.ts'
import { stamp } from '../codec.ts'
import type { Result, Statement } from '../driver.ts'
import { ModelError } from '../error.ts'
import { type Column, columnOf, isStamped, keyOf, propertyOf, type TableMeta } from '../schema.ts'
import type { Source } from '../source.ts'
import { type Cells, insertMany } from '../sql/bulk.ts'
import { type Assignments, CHANGES, Increment, insert, remove, update } from '../sql/write.ts'
import { own, RowState } from '../state.ts'
import { cellOf, incrementOf, type Ledger, type Write } from './plan.ts'
import { stamped } from './row.ts'

export function checkValues(values: unknown): asserts values is Record<string, unknown> {
  if (Object.prototype.toString.call(values) !== '[object Object]')
    throw new ModelError("A row's values are an object with a property for each column")
}

function writable(meta: TableMeta, name: string): Column {
  const column = propertyOf(meta, name)
  if (column.generated) throw new ModelError(`The database computes ${name}, so it cannot be written`)
  return column
}

/** As in `new`, a property that is `undefined` counts as left out. */
function assignmentsOf(meta: TableMeta, values: unknown, ledger: Ledger | undefined): Assignments {
  checkValues(values)
  return Object.entries(values).flatMap(([name, value]): Assignments => {
    const column = writable(meta, name)
    if (value === undefined) return []
    return [
      [
        column,
        value instanceof Increment ? incrementOf(column, value.by) : cellOf(meta, column, value, ledger),
      ],
    ]
  })
}

function changed(results: Result[]): number {
  return results[1].rows[0][0] as number
}

export function updateAll(values: unknown, target: unknown[]): Write<number> {
  return (meta, ledger) => {
    const filter = targetIn(meta, target, 'updateAll')
    const set = assignmentsOf(meta, values, ledger)
    if (set.length === 0) throw new ModelError('updateAll was given no column to set')
    const statements = [update(meta, stamped(meta, set, false), filter, false), CHANGES]
    if (set.some(([column]) => column.rowid)) ledger?.disturbed(meta)
    return { statements, finish: changed }
  }
}

export function deleteAll(target: unknown[]): Write<number> {
  return (meta, ledger) => {
    ledger?.disturbed()
    return { statements: [remove(meta, targetIn(meta, target, 'deleteAll')), CHANGES], finish: changed }
  }
}

export function upsert(source: Source, values: unknown, options: unknown = {}): Write<RowState> {
  return (meta, ledger) => {
    if (!isRecord(options)) throw new ModelError("upsert takes options such as { on: ['email'] }")
    checkOptions(options, ['on'])
    const named = [options.on ?? []].flat().map((name) => columnOf(meta, name))
    const on = named.length > 0 ? named : keyOf(meta, 'name a unique column in on')
    const given = assignmentsOf(meta, values, ledger)
    const absent = on.find(
      (column) => !column.generated && !given.some(([set, cell]) => set === column && cell !== null),
    )
    if (absent) throw new ModelError(`upsert finds the row by ${absent.name}, so it needs a value for that`)
    // A row that is found keeps its key. With nothing else to set, it must still be updated to be returned.
    const others = given.filter(([column]) => !on.includes(column) && !meta.key.includes(column.name))
    const set =
      others.length > 0 ? stamped(meta, others, false) : given.filter(([column]) => on.includes(column))
    const statements = [insert(meta, stamped(meta, given, true), { returning: true, conflict: { on, set } })]
    ledger?.disturbed(meta)
    return { statements, finish: ([result]) => RowState.from(source, meta.columns, result)[0] }
  }
}

/** Runs a step for each row, so that an error can say which one is wrong. */
function eachRow<Outcome>(rows: unknown[], step: (row: unknown) => Outcome): Outcome[] {
  const outcomes: Outcome[] = []
  try {
    for (const row of rows) outcomes.push(step(row))
    return outcomes
  } catch (error) {
    if (error instanceof ModelError) error.message = `In rows[${outcomes.length}]: ${error.message}`
    throw error
  }
}

/** The columns that any row has, and those that are stamped. */
function columnsIn(meta: TableMeta, rows: unknown[]): Column[] {
  const found = new Map(meta.columns.filter(isStamped).map((column) => [column.name, column]))
  eachRow(rows, (row) => {
    checkValues(row)
    for (const name of Object.keys(row)) if (!found.has(name)) found.set(name, propertyOf(meta, name))
  })
  // As in save, computed columns are passed over, so that rows which were read can be inserted again.
  const columns = meta.columns.filter(({ generated }) => !generated)
  return found.size > 0 ? columns.filter(({ name }) => found.has(name)) : columns
}

export function insertAll(given: unknown): Write<number> {
  return (meta, ledger) => {
    if (typeof given !== 'object' || given === null || !(Symbol.iterator in given))
      throw new ModelError('insertAll takes a list of rows')
    const rows = [...(given as Iterable<unknown>)]
    const columns = columnsIn(meta, rows)
    const now = Date.now()
    const fallbacks = columns.map((column) => (isStamped(column) ? stamp(column, now) : undefined))
    const cells = eachRow(rows, (row): Cells =>
      columns.map((column, i) => {
        const value = own(row as object, column)
        return value === undefined ? fallbacks[i] : cellOf(meta, column, value, ledger)
      }),
    )
    const statements: Statement[] = []
    for (const [statement, count] of insertMany(meta, columns, cells)) {
      statements.push(statement)
      ledger?.inserted(meta, count)
    }
    if (columns.some(({ rowid }) => rowid)) ledger?.disturbed(meta)
    return { statements, finish: () => rows.length }
  }
}
