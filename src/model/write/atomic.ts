import { targetIn } from '../arguments.ts'
import type { Statement } from '../driver.ts'
import { ConflictError, ModelError } from '../error.ts'
import { statementOf } from '../raw.ts'
import { type Column, isSameName, type TableMeta } from '../schema.ts'
import { describe, type Source, sourceOf } from '../source.ts'
import { type Clause, Sql } from '../sql/bindings.ts'
import { failedGuard, guard, insertedEarlier } from '../sql/write.ts'
import { RowState } from '../state.ts'
import type { Unit } from '../types/unit.ts'
import type { Ledger, Write } from './plan.ts'
import { deleteRow, saveRow } from './row.ts'
import { deleteAll, insertAll, updateAll, upsert } from './table.ts'

type Step = [source: Source, write: Write<unknown>]

/** Rows that a unit has inserted into a table one after another. */
interface Run {
  length: number
}

/**
 * A batch cannot pass a result from one statement to the next. But nothing else writes while it runs, so a
 * row that it inserted can be found again by counting back from the table's newest.
 */
class UnitLedger implements Ledger {
  readonly messages: string[] = []
  readonly #runs = new Map<string, Run>()
  readonly #rows = new Map<RowState, { meta: TableMeta; run: Run; place: number; pieces: Map<Column, Sql> }>()

  refer(row: RowState, column: Column): Sql | undefined {
    const entry = this.#rows.get(row)
    if (!entry) return undefined
    const { meta, run, place, pieces } = entry
    const clause: Clause = () => {
      const lead = `The unit cannot find its new ${meta.name} again`
      if (!meta.sequential)
        throw new ModelError(
          `${lead}, as the table has no rowid, or a trigger or an ON CONFLICT clause adds or removes its rows; give the row its ${column.name} yourself`,
        )
      if (this.#runs.get(meta.name.toLowerCase()) !== run)
        throw new ModelError(
          `${lead} after a delete, an upsert, raw SQL or a row with an id of its own; move that step before the parent or after its children`,
        )
      return insertedEarlier(meta, column, run.length - place)
    }
    if (!pieces.has(column)) pieces.set(column, new Sql(clause))
    return pieces.get(column)
  }

  adds(table: string): boolean {
    return [...this.#rows.values()].some(({ meta }) => isSameName(meta.name, table))
  }

  inserted(meta: TableMeta, count: number, row?: RowState): void {
    const table = meta.name.toLowerCase()
    const run = this.#runs.get(table) ?? { length: 0 }
    this.#runs.set(table, run)
    run.length += count
    if (row) this.#rows.set(row, { meta, run, place: run.length, pieces: new Map() })
  }

  disturbed(meta?: TableMeta): void {
    if (meta) this.#runs.delete(meta.name.toLowerCase())
    else this.#runs.clear()
  }

  guard(meta: TableMeta, filter: Clause | undefined, message: string): Statement {
    return guard(meta, filter, this.messages.push(message) - 1)
  }
}

function only(statement: Statement): ReturnType<Write<void>> {
  return { statements: [statement], finish() {} }
}

function unitOf(add: (holder: unknown, write: Write<unknown>) => void): Unit {
  const saved = new Set<unknown>()
  const asRow = (row: unknown): RowState => {
    if (row instanceof RowState) return row
    throw new ModelError('This takes a row, from a finder or from new')
  }
  return {
    save(row, forceInsert) {
      // Values are read when the unit is sent, so a second save would only insert the row twice.
      if (!saved.has(row)) add(row, saveRow(asRow(row), forceInsert))
      saved.add(row)
      return row
    },
    delete: (row) => add(row, deleteRow(asRow(row))),
    insertAll: (model, rows) => add(model, insertAll(rows)),
    upsert: (model, values, options) => add(model, upsert(sourceOf(model), values, options)),
    updateAll: (model, values, ...target) => add(model, updateAll(values, target)),
    deleteAll: (model, ...target) => add(model, deleteAll(target)),
    guard: (model, ...target) =>
      add(model, (meta, ledger) => {
        const condition = typeof target[0] === 'string' ? JSON.stringify(target[0]) : 'the guard'
        const message = `No ${meta.name} meets ${condition}, so nothing was written`
        return only(ledger!.guard(meta, targetIn(meta, target, 'guard'), message))
      }),
    query: (model, piece) =>
      add(model, (_, ledger) => {
        ledger!.disturbed()
        return only(statementOf(piece).statement)
      }),
  }
}

async function commit(steps: Step[]): Promise<void> {
  const { connection } = steps[0][0].family
  const sources = [...new Set(steps.map(([source]) => source))]
  if (sources.some(({ family }) => family.connection.options.conn !== connection.options.conn))
    throw new ModelError(
      'A unit cannot span databases; take all its models from one web.models or one mapper',
    )
  await Promise.all(sources.map(describe))
  const ledger = new UnitLedger()
  const plans = steps.map(([source, write]) => write(source.meta!, ledger))
  const results = await connection
    .write(plans.flatMap(({ statements }) => statements))
    .catch((cause: Error) => {
      const id = failedGuard(cause)
      throw id === undefined ? cause : new ConflictError(ledger.messages[id], { cause })
    })
  let at = 0
  for (const { statements, finish } of plans) finish(results.slice(at, (at += statements.length)))
}

/**
 * Gathers writes on `unit`, then makes them all or none, in order and in one round trip. If `work` throws,
 * nothing is sent. Gives what `work` returns, once the saved rows have their ids.
 */
export async function atomic<Outcome>(work: (unit: Unit) => Outcome): Promise<Awaited<Outcome>> {
  const steps: Step[] = []
  let isOpen = true
  const unit = unitOf((holder, write) => {
    if (!isOpen) throw new ModelError('This unit is over; await all that adds to it inside atomic()')
    steps.push([sourceOf(holder), write])
  })
  let outcome: Awaited<Outcome>
  try {
    outcome = await work(unit)
  } finally {
    isOpen = false
  }
  if (steps.length > 0) await commit(steps)
  return outcome
}
