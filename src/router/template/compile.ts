import { optional, type Run, type Step } from '../steps/step.ts'
import { canonicalPath, decode } from '../uri.ts'
import type { Expression, Part, Variable } from './parse.ts'

/** A variable that takes its value from its place in the text. */
interface Positional extends Variable {
  int?: boolean
}

/** Variables that are told by name, in any order: a query, or `;a=1;b=2` in a path. */
export interface Named {
  variables: Variable[]
  /** Pairs that the template spells out, such as `?format=json` or `?q={text}`. They must be there. */
  required: { name: string; steps: Step<Slot>[] }[]
  /** Whether a name that the template does not know spoils the match. */
  strict: boolean
}

export type Slot = Positional | { separator: string; named: Named }

/** A template, ready for matching. It is plain data. */
export interface CompiledTemplate {
  path: Step<Slot>[]
  /** Steps, for a query that is not made of pairs, such as `?{term}`. */
  query: Named | Step<Slot>[]
  fragment?: Step<Slot>[]
}

export interface TemplateOptions {
  strictQuery: boolean
  /** Variables that hold only digits and are captured as numbers. */
  ints?: readonly string[]
}

/** A template cut at the start of its query and of its fragment. */
interface Sections {
  path: Part[]
  query: Part[]
  fragment: Part[]
}

export function sectionsOf(parts: Part[]): Sections {
  const sections: Sections = { path: [], query: [], fragment: [] }
  let current = sections.path
  const enter = (mark: string): boolean => {
    const before = current
    if (mark === '#') current = sections.fragment
    else if (mark === '?' && current === sections.path) current = sections.query
    return current !== before
  }
  for (const part of parts) {
    if (typeof part !== 'string') {
      enter(part.operator)
      current.push(part)
      continue
    }
    for (const piece of part.split(/([?#])/)) {
      if (piece && !(enter(piece) && piece === '?')) current.push(piece)
    }
  }
  return sections
}

function isNamed(part: Part | undefined, operators: string): part is Expression {
  return typeof part === 'object' && part.operator !== '' && operators.includes(part.operator)
}

function positionalSteps(
  { operator, variables }: Expression,
  stops: string,
  ints: readonly string[],
): Step<Slot>[] {
  const reserved = operator === '+' || operator === '#'
  const separator = operator === '/' || operator === '.' ? operator : ','
  const between: Step<Slot> = { op: 'delimiter', text: separator }

  const each = variables.map((variable, i): Step<Slot>[] => {
    const int = ints.includes(variable.name)
    const holdsSeparator = i === variables.length - 1 && !variable.explode && separator !== '/'
    const run: Run<Slot> = {
      op: 'run',
      min: reserved ? 0 : 1,
      stops: (reserved ? '' : stops) + (holdsSeparator ? '' : separator),
      slot: int ? { ...variable, int } : variable,
    }
    if (variable.prefix) run.max = variable.prefix
    if (int) run.ranges = [48, 57]
    if (variable.explode) run.repeatsAfter = separator
    return i === 0 && separator === ',' ? [run] : optional(between, run)
  })
  return operator === '#' ? optional({ op: 'delimiter', text: '#' }, ...each.flat()) : each.flat()
}

function stepsOf(parts: Part[], stops: string, ints: readonly string[]): Step<Slot>[] {
  const steps: Step<Slot>[] = []
  let named: Named | undefined
  parts.forEach((part, i) => {
    if (typeof part === 'string') {
      steps.push({ op: 'literal', text: canonicalPath(part) })
    } else if (!isNamed(part, ';&?')) {
      steps.push(...positionalSteps(part, stops, ints))
    } else if (named && isNamed(parts[i - 1], part.operator)) {
      named.variables.push(...part.variables)
    } else {
      named = { variables: [...part.variables], required: [], strict: true }
      const slot = { separator: part.operator === ';' ? ';' : '&', named }
      steps.push(
        ...optional<Slot>({ op: 'delimiter', text: part.operator }, { op: 'run', min: 1, stops, slot }),
      )
    }
  })
  return steps
}

/** Compiles the query section alone. */
function compileQuery(parts: Part[], strict: boolean): CompiledTemplate['query'] {
  const variables: Variable[] = []
  const pairs: { name: string; value: Part[] }[] = []
  let value: Part[] | undefined
  for (const part of parts) {
    if (typeof part === 'string') {
      for (const [i, piece] of part.replaceAll('+', ' ').split('&').entries()) {
        if (i > 0) value = undefined
        if (piece === '') continue
        if (value) {
          value.push(piece)
          continue
        }
        const [name, ...rest] = piece.split('=')
        value = rest.length > 0 ? [rest.join('=')] : undefined
        pairs.push({ name: decode(name), value: value ?? [] })
      }
    } else if (isNamed(part, '?&') as boolean) {
      variables.push(...part.variables)
      value = undefined
    } else if (value) {
      value.push(part)
    } else {
      return stepsOf(parts, '&', [])
    }
  }
  return {
    variables,
    required: pairs.map((pair) => ({ name: pair.name, steps: stepsOf(pair.value, '', []) })),
    strict,
  }
}

export function compileTemplate(parts: Part[], options: TemplateOptions): CompiledTemplate {
  const { path, query, fragment } = sectionsOf(parts)
  const compiled: CompiledTemplate = {
    path: stepsOf(path, '/', options.ints ?? []),
    query: compileQuery(query, options.strictQuery),
  }
  if (fragment.length > 0) compiled.fragment = stepsOf(fragment, '', [])
  return compiled
}
