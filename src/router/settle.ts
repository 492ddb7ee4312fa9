/** Awaits the promises among a plain object's values, all at once. Without any, it gives the object itself. */
export function settle(data: object): object | Promise<object> {
  if (Object.getPrototypeOf(data) !== Object.prototype) return data
  const values = Object.values(data)
  if (!values.some((value) => value instanceof Promise)) return data
  return Promise.all(values).then((settled) =>
    Object.fromEntries(Object.keys(data).map((key, i) => [key, settled[i]])),
  )
}
