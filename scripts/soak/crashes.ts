import type { Bundle } from './bundle.ts'
import { Crowd } from './crowd.ts'
import { mix, note, popular, transfer } from './errands.ts'
import { Server } from './server.ts'
import { count, judge, unless } from './verdict.ts'

const MIX = mix([transfer, 5], [note, 2], [popular, 3])
const KILLS = 8

/** Kills workerd while clients write, and starts it again on the same files. */
export async function crashes(bundle: Bundle): Promise<void> {
  await using server = await Server.open(bundle)
  const crowd = await Crowd.gather(server)
  const faults: string[] = []

  for (let kill = 0; kill < KILLS; kill++) {
    const [due, doubts] = [crowd.sent + 100 + crowd.random(150), crowd.books.doubts]
    let killed: Promise<void> | undefined
    crowd.failed.length = 0
    await crowd.run(() => {
      if (crowd.sent < due) return crowd.pick(MIX)
      if (!killed) faults.push(...crowd.failed)
      killed ??= server.kill()
      return undefined
    })
    await killed
    faults.push(...unless(crowd.books.doubts > doubts, 'a kill cut no write short'))
    await server.start()
    // The Cache API has outlived the isolate, and may hold pages that were invalidated before the kill.
    for (let i = 0; i < 12; i++) await popular(crowd.turn())
  }

  judge(
    `${KILLS} kills in ${count(crowd.sent)} requests each cut writes short, and nothing else failed`,
    faults,
  )
  judge("every answer is its request's own", crowd.wrong)
  judge('no page is stale', crowd.stale)
  await crowd.books.audit()
}
