// Runs on workerd. A request names a job and a contender, and repeats the job.
import type { D1Database } from '@cloudflare/workers-types'
import type { TableMeta } from '../../src/model/schema.ts'
import {
  byHand,
  byHandInUnion,
  type Contender,
  type NewPost,
  withDrizzle,
  withKysely,
  withRotas,
} from './models-cases.ts'
import { watched } from './models-watch.ts'

interface Env {
  DB: D1Database
  /** What the build would derive: with no settings, and with formats declared for each set of tables. */
  TABLES: Record<'plain' | 'datetime' | 'epoch', TableMeta[]>
}

export interface Order {
  contender: string
  job: keyof Contender
  repeat: number
  /** Milliseconds to add to each round trip. */
  delay: number
}

export interface Outcome {
  /** Of the last repeat. */
  answer: unknown
  trips: number
}

const DRAFTS: NewPost[] = Array.from({ length: 10_000 }, (_, i) => ({
  title: `Draft ${i}`,
  views: i,
  live: i % 2 === 0,
  published_at: new Date(Date.UTC(2026, 0, 1, i)),
}))

let contenders: Record<string, Contender> | undefined
let trips = 0
let delay = 0

function contendersOn({ DB, TABLES }: Env): Record<string, Contender> {
  const db = watched(DB, (send) => {
    trips++
    return delay ? new Promise((resolve) => setTimeout(resolve, delay)).then(send) : send()
  })
  return {
    Rotas: withRotas(db, TABLES.plain),
    'Rotas, datetime': withRotas(db, TABLES.datetime),
    'Rotas, epoch': withRotas(db, TABLES.epoch, 'epoch_'),
    Drizzle: withDrizzle(db),
    Kysely: withKysely(db),
    'by hand': byHand(db),
    'by hand, union': byHandInUnion(db),
  }
}

export default {
  async fetch(request: Request, env: Env): Promise<Response> {
    const order = (await request.json()) as Order
    const contender = (contenders ??= contendersOn(env))[order.contender]
    delay = order.delay
    let answer: unknown
    for (let left = order.repeat; left > 0; left--) {
      trips = 0
      answer = await (order.job === 'insert' ? contender.insert(DRAFTS) : contender[order.job](left))
    }
    if (order.job === 'insert') {
      const table = /Drizzle|epoch/.test(order.contender) ? 'epoch_draft' : 'draft'
      const totals = env.DB.prepare(
        `select count(*) as n, sum(views) as views, sum(live) as live from ${table}`,
      )
      answer = (await env.DB.batch([totals, env.DB.prepare(`delete from ${table}`)]))[0].results
    }
    // Sending a long list back would cost more than reading it.
    if (order.job === 'read')
      answer = [(answer as unknown[]).length, (answer as unknown[])[0], (answer as unknown[]).at(-1)]
    return Response.json({ answer, trips } satisfies Outcome)
  },
}
