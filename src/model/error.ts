/** A query or a write that cannot be carried out as asked. Every error from a model is one. */
export class ModelError extends Error {
  override name = 'ModelError'
}

/** The database refused a write, and nothing was written. */
export class ConstraintError extends ModelError {
  override name = 'ConstraintError'
  /** Which kind of rule the write broke. */
  declare readonly kind: 'unique' | 'foreignKey' | 'notNull' | 'check'
  /** Where SQLite names it: for `unique` and `notNull`. */
  declare readonly table: string | undefined
  /** The columns of `table` that the rule is about, or none where SQLite does not say. */
  declare readonly columns: string[]
  /** A check's name or expression, or the name of a unique index on expressions. */
  declare readonly constraint: string | undefined
}

/** A guard did not hold, or the row to be saved has been deleted. Nothing was written. */
export class ConflictError extends ModelError {
  override name = 'ConflictError'
}
