import type { Matcher } from '../matcher.ts'
import { buildTrie, type Claim } from './build.ts'
import { holesOf } from './form.ts'
import { planOf } from './plan.ts'
import { readerOf } from './reader.ts'
import type { Entry, Reader, Table } from './table.ts'

/** Makes a table at run time. A route's number is its index, and the first to match wins. No `methods` means all. */
export function assemble(routes: { methods: readonly string[] | undefined; matcher: Matcher }[]): Table {
  const claims: Claim[] = []
  const entries: Entry[] = []
  const readers = new Map<string, Reader>()
  routes.forEach(({ methods, matcher }, route) => {
    const { forms, open, check, checksQueryOnly = false } = planOf(matcher)
    for (const form of forms) {
      const shape = JSON.stringify(holesOf(form))
      if (!readers.has(shape)) readers.set(shape, readerOf(form))
      claims.push({ methods, form, open })
      entries.push({ route, read: readers.get(shape)!, check, checksQueryOnly })
    }
  })
  return { ...buildTrie(claims), entries }
}
