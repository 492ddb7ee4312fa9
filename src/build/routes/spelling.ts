import { buildTrie } from '../../router/table/build.ts'
import type { Form } from '../../router/table/form.ts'
import { foldPath, type Spelling } from '../../web/bundles/spelling.ts'
import { problemAt, type Report } from '../problem.ts'
import { labelOf } from './address.ts'
import type { PlannedTable, Row } from './table.ts'

/** A table of folded addresses, whose routes are indexes into the spellings. */
export interface PlannedSpelling {
  table: PlannedTable
  spellings: Spelling[]
}

/** Where a form is only a prefix, its last segment may go on, and is left as the visitor typed it. */
function spellingOf(form: Form, open: boolean): Spelling {
  const text = form.map((piece) => (typeof piece === 'string' ? piece : '\0')).join('') + (open ? '\0' : '')
  return text.split('/').map((segment) => (segment.includes('\0') ? null : segment))
}

/** Plans `looseAddresses`. Fails for two addresses that it could not tell apart. */
export function planSpelling({ entries: exact }: PlannedTable, report: Report): PlannedSpelling {
  const spellings: Spelling[] = []
  const entries: PlannedTable['entries'] = []
  const seen = new Map<string, Row>()
  const claims = exact.flatMap(({ row, form }) => {
    const { open } = row.address
    const folded = form.map((piece) => (typeof piece === 'string' ? foldPath(piece) : { ...piece, name: '' }))
    const [key, spelling] = [JSON.stringify([folded, open]), spellingOf(form, open)]
    const first = seen.get(key)
    if (first) {
      const message = `${labelOf(row.address)} differs from ${labelOf(first.address)} only by case or accents, which looseAddresses ignores; rename one`
      if (String(spellings[first.route]) !== String(spelling))
        report.errors.push(problemAt(row.address, message))
      return []
    }
    // It captures nothing, and checks nothing: the real table is asked afterwards.
    const address = { ...row.address, open: true, check: undefined }
    seen.set(key, { route: spellings.push(spelling) - 1, address, methods: undefined })
    entries.push({ row: seen.get(key)!, form: folded })
    return { methods: undefined, form: folded, open }
  })
  return { table: { ...buildTrie(claims), rows: [...seen.values()], entries }, spellings }
}
