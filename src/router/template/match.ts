import { gather, splitPairs, splitQuery } from '../pairs.ts'
import { runSteps } from '../steps/run.ts'
import type { Step } from '../steps/step.ts'
import { decode, pathOf, queryOf } from '../uri.ts'
import type { CompiledTemplate, Named, Slot } from './compile.ts'
import type { Variable } from './parse.ts'

type Params = Record<string, unknown>

/** Values in the order found. One name can stand in a template twice, and both places must then agree. */
type Found = [Variable, unknown][]

function takeNamed(named: Named, pairs: [string, string][], found: Found): boolean {
  const left = gather(pairs)
  const take = (name: string): string[] => {
    const values = [left[name] ?? []].flat()
    delete left[name]
    return values
  }
  for (const { name, steps } of named.required) {
    const value = take(name).at(-1)
    if (value === undefined || !takeSteps(steps, value, found)) return false
  }
  let open: Variable | undefined
  for (const variable of named.variables) {
    const values = take(decode(variable.name)).map(decode)
    const last = values.at(-1)
    if (last === undefined) open ??= variable.explode ? variable : undefined
    else if (variable.prefix && [...last].length > variable.prefix) return false
    else found.push([variable, variable.explode ? values : last])
  }
  const others = pairs.filter(([name]) => name in left)
  if (others.length === 0) return true
  if (!open) return !named.strict
  found.push([open, { ...gather(others.map(([name, value]) => [name, decode(value)])) }])
  return true
}

function takeSteps(steps: Step<Slot>[], text: string, found: Found): boolean {
  const captures = runSteps(steps, text)
  if (!captures) return false
  const lists = new Map<string, string[]>()
  for (const step of steps) {
    if (step.op === 'run' && step.slot && 'explode' in step.slot) lists.set(step.slot.name, [])
  }
  for (const [slot, escaped] of captures) {
    if ('named' in slot) {
      if (!takeNamed(slot.named, splitPairs(escaped, slot.separator), found)) return false
    } else if (slot.explode) {
      lists.get(slot.name)!.push(decode(escaped))
    } else {
      const value = slot.int ? Number(decode(escaped)) : decode(escaped)
      if (slot.int && !Number.isSafeInteger(value)) return false
      found.push([slot, value])
    }
  }
  for (const [name, list] of lists) found.push([{ name }, list])
  return true
}

function agree(found: Found): Params | undefined {
  const params: Params = {}
  // The place that shows most of a value sets it; the others must show its start.
  const limit = (variable: Variable): number => variable.prefix ?? 10_000
  for (const [variable, value] of found.sort(([a], [b]) => limit(b) - limit(a))) {
    if (!Object.hasOwn(params, variable.name)) params[variable.name] = value
    else if ([...String(params[variable.name])].slice(0, variable.prefix).join('') !== String(value))
      return undefined
  }
  return params
}

/** Matches the query alone, for a path that the table has matched, and adds to its params. */
export function matchQuery(named: Named, uri: string, params: Params): Params | undefined {
  const found: Found = []
  if (!takeNamed(named, splitQuery(queryOf(uri)), found)) return undefined
  for (const [variable, value] of found) params[variable.name] = value
  return params
}

export function matchTemplate({ path, query, fragment }: CompiledTemplate, uri: string): Params | undefined {
  const found: Found = []
  const text = pathOf(uri)
  const hash = uri.indexOf('#')
  const matches =
    // A path of nothing but absent variables, such as {/lang}, is the root.
    (takeSteps(path, text, found) || (text === '/' && takeSteps(path, '', found))) &&
    (Array.isArray(query)
      ? takeSteps(query, queryOf(uri).replaceAll('+', ' '), found)
      : takeNamed(query, splitQuery(queryOf(uri)), found)) &&
    (!fragment || takeSteps(fragment, hash < 0 ? '' : uri.slice(hash), found))
  return matches ? agree(found) : undefined
}
