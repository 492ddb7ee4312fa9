// What the clients were told of their writes, and the check of the database against it.
import type { Server } from './server.ts'
import { count, judge, unless } from './verdict.ts'

export const ACCOUNTS = 40
const OPENING_BALANCE = 1000

export type Table = 'transfer' | 'note'
type Row = { id: number; token: string } & Record<string, unknown>

export class Books {
  /** How many writes got neither a yes nor a no. */
  doubts = 0
  readonly #server: Server
  readonly #acknowledged: [Table, Row][] = []
  readonly #refused = new Set<string>()
  readonly #moves = new Map<string, number>()

  constructor(server: Server) {
    this.#server = server
  }

  async open(): Promise<void> {
    await this.#server.query(
      `insert into account (id, name, balance) select value, 'account-' || value, ${OPENING_BALANCE} from json_each(?)`,
      JSON.stringify(Array.from({ length: ACCOUNTS }, (_, i) => i + 1)),
    )
  }

  get written(): number {
    return this.#acknowledged.length
  }

  acknowledge(table: Table, row: Row): void {
    this.#acknowledged.push([table, row])
    if (table !== 'transfer') return
    for (const key of [`${row.site} ${row.payer}`, `${row.site} ${row.payee}`])
      this.#moves.set(key, (this.#moves.get(key) ?? 0) + 1)
  }

  refuse(token: string): void {
    this.#refused.add(token)
  }

  /** How many acknowledged transfers have touched an account through a site, and so invalidated its pages there. */
  movesOf(site: string, account: number): number {
    return this.#moves.get(`${site} ${account}`) ?? 0
  }

  async audit(): Promise<void> {
    const transfers = await this.#server.query<Row>('select * from transfer')
    const notes = await this.#server.query<Row>('select * from note')
    const stored = Map.groupBy([...transfers, ...notes], ({ token }) => token)

    const lost = this.#acknowledged.flatMap(([table, row]) => {
      const [found] = stored.get(row.token) ?? []
      const isSame = Object.entries(row).every(([column, value]) => found?.[column] === value)
      return unless(isSame, `${table} ${JSON.stringify(row)} is stored as ${JSON.stringify(found)}`)
    })
    judge(`all ${count(this.written)} acknowledged writes are there`, [
      ...lost,
      ...unless(transfers.length > 0 && notes.length > 0, 'nothing was written'),
    ])

    const doubted =
      this.doubts > 0
        ? `; ${count(stored.size - this.written)} of ${count(this.doubts)} in doubt were made`
        : ''
    judge(
      `no write was made twice, nor any of ${count(this.#refused.size)} that were refused${doubted}`,
      [...stored].flatMap(([token, { length }]) =>
        unless(
          length === 1 && !this.#refused.has(token),
          `${token} ${length === 1 ? 'was refused, but is stored' : `is stored ${length} times`}`,
        ),
      ),
    )

    const halves = await this.#server.query(`select * from transfer as t where
      (select count(*) from entry where transfer_id = t.id) <> 2
      or not exists (select 1 from entry where transfer_id = t.id and account_id = t.payer and amount = -t.amount)
      or not exists (select 1 from entry where transfer_id = t.id and account_id = t.payee and amount = t.amount)`)
    const unbalanced = await this.#server.query(`select * from account as a where balance < 0
      or north + south <> (select count(*) from transfer where a.id in (payer, payee))
      or balance <> ${OPENING_BALANCE} + (select total(iif(payee = a.id, amount, -amount)) from transfer where a.id in (payer, payee))`)
    judge(
      `none of ${count(transfers.length)} units is half applied`,
      [...halves, ...unbalanced].map((row) => JSON.stringify(row)),
    )
  }
}
