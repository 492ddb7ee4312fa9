export type Eventual<Value> = Value | Promise<Value>

/** Goes on at once where there is nothing to wait for, so that a synchronous handler costs no promise. */
export function andThen<Value, Result>(
  value: Eventual<Value>,
  next: (value: Value) => Eventual<Result>,
): Eventual<Result> {
  return value instanceof Promise ? value.then(next) : next(value)
}
