import { find } from '../../router/table/find.ts'
import type { Form } from '../../router/table/form.ts'
import { problemAt, type Report } from '../problem.ts'
import { labelOf } from './address.ts'
import type { Route } from './route.ts'
import { liveTable, type PlannedTable, type Row } from './table.ts'

/** Fails where two files claim the same requests. */
export function checkConflicts({ rows }: PlannedTable, routes: Route[], report: Report): void {
  const claimed = new Map<string, Row>()
  for (const row of rows) {
    for (const method of row.methods ?? ['ALL']) {
      const key = `${method} ${row.address.signature}`
      const first = claimed.get(key) ?? row
      claimed.set(key, first)
      if (first.route === row.route) continue
      const other = `${routes[first.route].page.file} (${labelOf(first.address)})`
      const remedy = 'rename or remove one of them, or give one its own address with export const path'
      report.errors.push(
        problemAt(row.address, `${method} ${labelOf(row.address)} is also claimed by ${other}; ${remedy}`),
      )
      break
    }
  }
}

/** Values as unlike each other as can be. A route that loses for all of them is taken to lose always. */
const SAMPLES = {
  int: ['0', '8070450532247928'],
  text: ['8070450532247928', 'q', 'Zq.x-_~', '.\u00e9 ,;'],
  rest: ['', 'q', '.q/', 'Z.q/'.repeat(70)],
}

function samplesOf(form: Form, open: boolean): string[] {
  const pieces: Form = open ? [...form, { kind: 'rest', name: '' }] : form
  return SAMPLES.text.map((_, i) =>
    pieces
      .map((piece) =>
        typeof piece === 'string' ? piece : SAMPLES[piece.kind][i % SAMPLES[piece.kind].length],
      )
      .join(''),
  )
}

/** Warns of routes whose every request goes to an earlier one. */
export function checkReach(planned: PlannedTable, routes: Route[], report: Report): void {
  const table = liveTable(planned)
  const firstRanks = new Map(planned.entries.map(({ row }, rank) => [row, rank] as const).reverse())

  const winnerOver = (row: Row, method: string, uri: string): Row | undefined => {
    for (
      let hit = find(table, method, uri);
      hit && hit.rank < firstRanks.get(row)!;
      hit = find(table, method, uri, hit.rank + 1)
    ) {
      const { row: earlier } = planned.entries[hit.rank]
      const isSure = !earlier.address.fussy && !(earlier.address.open && row.address.open)
      if (isSure && earlier.route !== row.route && !routes[earlier.route].mayReparse) return earlier
    }
    return undefined
  }

  for (const row of planned.rows) {
    const { forms, open } = row.address
    const uris = forms.flatMap((form) => samplesOf(form, open)).filter((uri) => uri !== '')
    const winners = new Set<string>()
    const lost = (row.methods ?? ['']).filter((method) =>
      uris.every((uri) => {
        const winner = winnerOver(row, method, uri)
        return winner && winners.add(routes[winner.route].page.file)
      }),
    )
    if (lost.length === 0) continue
    const what = `${lost.join(', ') || 'ALL'} ${labelOf(row.address)}`
    const remedy = 'remove it, change its address, or return reparse from the earlier route'
    report.warnings.push(
      problemAt(
        row.address,
        `${what} can never be reached, as ${[...winners].join(' and ')} answer first; ${remedy}`,
      ),
    )
  }
}
