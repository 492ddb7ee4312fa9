import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { transformSync } from 'esbuild'
import type { Bundle } from './bundle.ts'
import { Crowd, type Errand } from './crowd.ts'
import { desk, mix, note, popular, read, type Statement, statementOf, transfer } from './errands.ts'
import { Server } from './server.ts'
import { count, judge, unless } from './verdict.ts'

const MAIN = `import app from './worker.js'
import { withFaults } from './faulty-worker.js'
export default withFaults(app)`

/** The share of D1's calls that fail, and for how many requests. */
const SPELLS = [
  [10, 1200],
  [40, 1200],
  [100, 300],
]
/** After a failure the cache stands aside for a second, and so could show nothing. */
const RECOVERY_MS = 1100

/** Makes D1 fail in each way that it can, while clients write and read cached pages. */
export async function outages(bundle: Bundle): Promise<void> {
  const { code } = transformSync(readFileSync(join(import.meta.dirname, 'faulty-worker.ts')), {
    loader: 'ts',
  })
  await using server = await Server.open(bundle, {
    'main.js': MAIN,
    'faulty-worker.js': code,
    'worker.js': bundle.app,
  })
  const crowd = await Crowd.gather(server)
  const inject = async (percent: number): Promise<Record<string, number>> =>
    JSON.parse((await server.send({ method: 'PUT', path: `/faults?percent=${percent}` })).text)

  const missed: Statement[] = []
  const page: Errand = async (turn) => {
    const wanted = { ...statementOf(turn, crowd.pick(['kept', 'careful'] as const)), fill: 0 }
    if (!(await read(turn, wanted))) missed.push(wanted)
  }
  const errands = mix([transfer, 4], [note, 2], [page, 2], [popular, 1], [desk, 1])

  const lasting: string[] = []
  let [failures, retried] = [0, 0]
  for (const [percent, requests] of SPELLS) {
    await inject(percent)
    const end = crowd.sent + requests
    await crowd.run(() => (crowd.sent < end ? crowd.pick(errands) : undefined))
    await inject(0)
    await setTimeout(RECOVERY_MS)
    failures += crowd.failed.splice(0).length
    retried += missed.length
    const again =
      (wanted: Statement): Errand =>
      async (turn) => {
        await read(turn, wanted)
        const status = (await read(turn, wanted))?.headers['cache-status']
        lasting.push(
          ...unless(
            status === 'Rotas; hit',
            `the page of ${wanted.token} is not cached afterwards: ${status}`,
          ),
        )
      }
    await crowd.run(() => (missed.length > 0 ? again(missed.pop()!) : undefined))
    lasting.push(...crowd.failed.splice(0))
  }

  const injected = Object.entries(await inject(0))
  judge(
    `${count(failures)} of ${count(crowd.sent)} requests failed, from ${injected.map(([name, times]) => `${count(times)} ${name}`).join(', ')}`,
    injected.flatMap(([name, times]) => unless(times > 0, `no call was ${name}`)),
  )
  judge("every other answer is its request's own, and no lock gave way", crowd.wrong)
  judge(`no error is cached: ${count(retried)} pages that failed are right once D1 is`, [
    ...crowd.cachedErrors,
    ...lasting,
    ...unless(retried > 0, 'no page failed'),
  ])
  judge('no page is stale', crowd.stale)
  await crowd.books.audit()
}
