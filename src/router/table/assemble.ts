import type { Matcher } from '../matcher.ts'
import { buildTrie, type Claim } from './build.ts'
import { type Form, holesOf } from './form.ts'
import { planOf } from './plan.ts'
import type { Entry, Reader, Table } from './table.ts'

/** What the build emits as an object literal, done with a loop, since a running Worker cannot make code. */
export function readerOf(form: Form): Reader {
  const holes = holesOf(form)
  return (uri, at) => {
    const params: Record<string, unknown> = {}
    for (const { kind, name, start, end } of holes) {
      const text = uri.slice(at[start], at[end])
      params[name] = kind === 'int' ? Number(text) : text
    }
    return params
  }
}

/** Makes a table at run time. A route's number is its index, and the first to match wins. */
export function assemble(routes: { methods: readonly string[]; matcher: Matcher }[]): Table {
  const claims: Claim[] = []
  const entries: Entry[] = []
  routes.forEach(({ methods, matcher }, route) => {
    const { forms, open, check } = planOf(matcher)
    for (const form of forms) {
      claims.push({ methods, form, open })
      entries.push({ route, read: readerOf(form), check })
    }
  })
  return { ...buildTrie(claims), entries }
}
