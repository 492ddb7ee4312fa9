import { itemsOf } from '../../cosmo/values.ts'

/** A helper is called as `$name{ a, b }`, which passes a table and a boolean, or as `name(a, b)`. */
export function argumentsOf(given: unknown[]): unknown[] {
  return typeof given[1] === 'boolean' ? itemsOf(given[0] as object) : given
}

/** `$l{ 'hello', name = x }` passes a table and a boolean, and means `l('hello', { name: x })`. */
export function plainArguments(given: unknown[]): unknown[] {
  const [table, hasBlock] = given
  if (typeof hasBlock !== 'boolean' || typeof table !== 'object' || !table) return given
  const entries = Object.entries(table)
  const named = entries.filter(([key]) => !/^\d+$/.test(key))
  const items = entries.filter((entry) => !named.includes(entry)).map(([, value]) => value as unknown)
  return named.length > 0 ? [...items, Object.fromEntries(named)] : items
}
