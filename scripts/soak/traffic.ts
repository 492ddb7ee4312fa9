import type { Bundle } from './bundle.ts'
import { Crowd } from './crowd.ts'
import {
  desk,
  echo,
  fresh,
  greet,
  kept,
  mix,
  note,
  popular,
  read,
  statementOf,
  transfer,
  upload,
  visit,
} from './errands.ts'
import { heapOf } from './heap.ts'
import { malformed } from './malformed.ts'
import { Server } from './server.ts'
import { count, judge, unless } from './verdict.ts'

const MIX = mix(
  [echo, 27],
  [greet, 25],
  [fresh, 10],
  [kept, 4],
  [popular, 6],
  [visit, 8],
  [desk, 7],
  [upload, 6],
  [transfer, 4],
  [note, 3],
)
const MALFORMED_SHARE = 0.05
const SAMPLES = 12
/** Half of what a Worker has. */
const MOST_MEGABYTES = 64
/** The page cache empties a tenth of itself at a time, which is 1.7 MB. */
const MOST_GROWTH = 2

/** Mixed requests, until `urls` distinct URLs have been asked for. */
export async function traffic(bundle: Bundle, urls: number): Promise<void> {
  await using server = await Server.open(bundle)
  const crowd = await Crowd.gather(server)
  // The cache starts full, so that whatever grows afterwards is a leak, however short the run.
  for (let i = 0; i < 40; i++) {
    const turn = crowd.turn()
    await read(turn, { ...statementOf(turn, 'kept'), fill: 450_000 })
  }

  const heaps = []
  let bad = 0
  for (let sample = 1; sample <= SAMPLES; sample++) {
    await crowd.run(() => {
      if (crowd.urls.size >= (urls * sample) / SAMPLES) return undefined
      return bad < crowd.sent * MALFORMED_SHARE ? (bad++, malformed) : crowd.pick(MIX)
    })
    heaps.push(await heapOf(server))
  }

  console.log(
    `  ${count(crowd.sent)} requests for ${count(crowd.urls.size)} URLs, ${count(bad)} of them malformed`,
  )
  judge('no 5xx, broken connection or logged error', [...server.errors, ...crowd.failed])
  judge("every answer is its request's own", crowd.wrong)
  judge(`no page is stale, in ${count(crowd.hits)} from the cache`, [
    ...crowd.stale,
    ...unless(crowd.hits > 0, 'nothing was cached'),
  ])
  await crowd.books.audit()

  const live = heaps.map((heap) => heap.live)
  const peak = Math.max(...heaps.map((heap) => heap.withGarbage))
  const growth = Math.max(...live.slice(-SAMPLES / 4)) - Math.max(...live.slice(SAMPLES / 4, SAMPLES / 2))
  judge(
    `memory stays under ${MOST_MEGABYTES} MB: ${live.map((each) => each.toFixed(1)).join(' ')} (${peak.toFixed(0)} at most with garbage)`,
    unless(Math.max(...live) < MOST_MEGABYTES, 'it does not'),
  )
  judge(
    `memory levels off: ${growth.toFixed(1)} MB from the second quarter to the last`,
    unless(growth < MOST_GROWTH, `that is over ${MOST_GROWTH} MB`),
  )
}
