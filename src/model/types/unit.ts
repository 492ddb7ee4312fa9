import type { Sql } from '../sql/bindings.ts'
import type { Condition } from './finders.ts'
import type { Target, UpsertOptions } from './model.ts'
import type { Changes, NewValues, RowOf, UpsertValues } from './tables.ts'

interface Named<Name> {
  readonly name: Name
  readonly tableName: string
}

/** The writes of one `atomic()`. Nothing is sent, and no value is read, until its function has returned. */
export interface Unit {
  /** Gives the row back, so that it can be the value of a child's foreign key. */
  save<Item extends RowOf<string>>(row: Item, forceInsert?: boolean): Item
  /** As `row.delete()`. */
  delete(row: RowOf<string>): void
  /** As the model's `insertAll`. */
  insertAll<Name extends string>(model: Named<Name>, rows: Iterable<NewValues<NoInfer<Name>>>): void
  /** As the model's `upsert`. */
  upsert<Name extends string>(
    model: Named<Name>,
    values: UpsertValues<NoInfer<Name>>,
    options?: UpsertOptions<NoInfer<Name>>,
  ): void
  /** As the model's `updateAll`. */
  updateAll<Name extends string>(model: Named<Name>, values: Changes<NoInfer<Name>>, ...target: Target): void
  /** As the model's `deleteAll`. */
  deleteAll(model: Named<string>, ...target: Target): void
  /** Aborts the unit with a `ConflictError` unless, at this point in it, some row meets the condition. */
  guard(model: Named<string>, ...condition: Condition): void
  /** Runs one statement of raw SQL on the model's database. What it returns is dropped. */
  query(model: Named<string>, statement: Sql): void
}
