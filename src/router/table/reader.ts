// What the build emits as object literals, done with no code generation, which a running Worker cannot do.
import { type Form, holesOf, type PlacedHole } from './form.ts'
import type { Reader } from './table.ts'

/**
 * The cases are the same on purpose. An engine makes `params[name] = value` fast only on a line that
 * always sees the same name, so each of the first names gets a line of its own.
 */
function store(line: number, params: Record<string, unknown>, name: string, value: unknown): unknown {
  // oxfmt-ignore
  switch (line) {
    case 0: return (params[name] = value)
    case 1: return (params[name] = value)
    case 2: return (params[name] = value)
    case 3: return (params[name] = value)
    case 4: return (params[name] = value)
    case 5: return (params[name] = value)
    case 6: return (params[name] = value)
    case 7: return (params[name] = value)
    case 8: return (params[name] = value)
    case 9: return (params[name] = value)
    case 10: return (params[name] = value)
    case 11: return (params[name] = value)
    case 12: return (params[name] = value)
    case 13: return (params[name] = value)
    case 14: return (params[name] = value)
    default: return (params[name] = value)
  }
}

const LINES = 15
const lines: string[] = []

function lineFor(name: string): number {
  if (lines.length < LINES && !lines.includes(name)) lines.push(name)
  return lines.indexOf(name)
}

/** The same text as a property key, which the engine compares by address. */
function asKey(name: string): string {
  return Object.keys({ [name]: 0 })[0]
}

type Placed = PlacedHole & { line: number }

const fill = (params: Record<string, unknown>, hole: Placed, uri: string, at: Int32Array): void => {
  const text = uri.slice(at[hole.start], at[hole.end])
  store(hole.line, params, hole.name, hole.kind === 'int' ? Number(text) : text)
}

export function readerOf(form: Form): Reader {
  const holes = holesOf(form).map(({ kind, name, start, end }) => ({
    kind,
    name: asKey(name),
    start,
    end,
    line: lineFor(name),
  }))
  const [first, second] = holes
  if (!first) return () => ({})
  // The first two are apart from the loop, which most routes then never enter.
  return (uri, at) => {
    const params = {}
    fill(params, first, uri, at)
    if (second) fill(params, second, uri, at)
    for (let i = 2; i < holes.length; i++) fill(params, holes[i], uri, at)
    return params
  }
}
