import type { Matcher } from '../matcher.ts'
import type { Form } from './form.ts'
import type { Check, Entry } from './table.ts'

/** How the table can do a matcher's work. */
interface Plan extends Pick<Entry, 'check' | 'checksQueryOnly'> {
  /** The paths that match or, for an open plan, what they must start with. */
  forms: Form[]
  open: boolean
}

const plans = new WeakMap<Matcher, () => Plan>()

/** Gives a built-in matcher its plan, which is worked out only if it joins a table. */
export function planned<M extends Matcher>(matcher: M, plan: () => Plan): M {
  plans.set(matcher, plan)
  return matcher
}

/** A plan that leaves everything after a prefix to `check`. */
export function openPlan(prefix: Form, check: Check): Plan {
  return { forms: [prefix], open: true, check }
}

/** The plan for any matcher. One that the table knows nothing of is asked about every URI. */
export function planOf(matcher: Matcher): Plan {
  // Matchers in plain JavaScript often say no with null or false.
  const match: Check = (uri) => {
    const capture = matcher.match(uri)
    return capture === null || capture === false ? undefined : capture
  }
  return plans.get(matcher)?.() ?? openPlan([], match)
}
