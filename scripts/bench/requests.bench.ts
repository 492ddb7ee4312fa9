// The cost of a request: over HTTP on workerd, and within the isolate with no network.
import assert from 'node:assert/strict'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { COMPATIBILITY_DATE, deployed } from './bundles.ts'
import { BARE, expected, FRAMEWORKS } from './frameworks.ts'
import { exchange, load } from './load.ts'
import { measure, report, reportRates } from './measure.ts'
import { baseRoutes, probes } from './router-routes.ts'
import { withWorkers } from './workerd.ts'

const OVER_HTTP = 500
const CONNECTIONS = 16
const REPEATS = 4

const { origin, routes } = baseRoutes()
const requests = probes(routes, OVER_HTTP, true)
const names = Object.keys(FRAMEWORKS)
const bundles = names.map((name) => deployed(FRAMEWORKS[name](routes)))

const overHttp = await withWorkers(bundles, (urls) => {
  const contenders = names.map((name, i) => {
    const exchanges = requests.map((probe) => exchange(probe.method, probe.path, expected(name, probe)))
    return [name, () => load(urls[i], exchanges, OVER_HTTP, CONNECTIONS)]
  })
  return measure(Object.fromEntries(contenders), { operations: OVER_HTTP, rounds: 301, warmUp: 60 })
})
reportRates(`Requests per second on workerd, ${routes.length} ${origin}`, overHttp, BARE)

/** Reading a body costs more than any of the routers, so answers are read and checked in a pass of their own. */
const LOOP = `import worker from './bundle.js'
export default {
  async fetch(order, env, ctx) {
    const isCheck = order.method === 'PUT'
    const answers = []
    const requests = env.REQUESTS.map(({ method, path }) => new Request('http://localhost' + path, { method }))
    for (let i = 0; i < (isCheck ? 1 : ${REPEATS}); i++) {
      for (const request of requests) {
        const response = await worker.fetch(request, env, ctx)
        if (response.status !== 200) return response
        if (isCheck) answers.push(await response.text())
      }
    }
    return Response.json(answers)
  },
}`

const workers = bundles.map((contents, i) => ({
  name: `loop-${i}`,
  modulesRoot: '/',
  modules: [
    { type: 'ESModule' as const, path: '/loop.js', contents: LOOP },
    { type: 'ESModule' as const, path: '/bundle.js', contents },
  ],
  compatibilityDate: COMPATIBILITY_DATE,
  bindings: { REQUESTS: requests.map(({ method, path }) => ({ method, path })) },
  unsafeDirectSockets: [{ host: '127.0.0.1' }],
}))
const server = new Miniflare(convertV4MiniflareOptions({ workers, cf: false }))
try {
  const urls = await Promise.all(workers.map(({ name }) => server.unsafeGetDirectURL(name)))
  const run = async (i: number, method: string): Promise<unknown> => (await fetch(urls[i], { method })).json()
  for (const [i, name] of names.entries())
    assert.deepEqual(
      await run(i, 'PUT'),
      requests.map((probe) => expected(name, probe)),
    )
  const contenders = names.map((name, i) => [name, async () => assert.deepEqual(await run(i, 'POST'), [])])
  const times = await measure(Object.fromEntries(contenders), {
    operations: REPEATS * requests.length,
    rounds: 101,
    warmUp: 20,
  })
  report('Time per request within the isolate', times, BARE, 'µs')
} finally {
  await server.dispose()
}
