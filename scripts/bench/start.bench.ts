// Cold start: loading a bundle and answering a first request, in a fresh process and in a fresh isolate.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { COMPATIBILITY_DATE, deployed, inFolder } from './bundles.ts'
import { BARE, expected, FRAMEWORKS } from './frameworks.ts'
import { measure, median, report } from './measure.ts'
import { baseRoutes, type Probe, probes, tenfold } from './router-routes.ts'

const ROUNDS = 21

interface Contender {
  name: string
  framework: string
  bundle: string
  /** One for each round. */
  requests: Probe[]
}

const { origin, routes } = baseRoutes()
const bare = deployed(FRAMEWORKS[BARE]([]))
const contenders = [routes, tenfold(routes)].flatMap((list): Contender[] =>
  Object.entries(FRAMEWORKS)
    .filter(([framework]) => framework !== BARE || list === routes)
    .map(([framework, filesFor]) => ({
      name: framework === BARE ? BARE : `${framework}, ${list.length}`,
      framework,
      bundle: framework === BARE ? bare : deployed(filesFor(list)),
      requests: probes(list, ROUNDS, true),
    })),
)
const baseline = contenders[0].name

function inProcesses(root: string): Map<string, number> {
  const samples = contenders.map((): number[] => [])
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, { framework, requests }] of contenders.entries()) {
      const { method, path } = requests[round]
      const args = [
        join(import.meta.dirname, 'start-once.js'),
        join(root, 'bare.mjs'),
        join(root, `${i}.mjs`),
        method,
        `http://localhost${path}`,
      ]
      const { answer, time } = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as {
        answer: string
        time: number
      }
      assert.equal(answer, expected(framework, requests[round]))
      samples[i].push(time)
    }
  }
  return new Map(contenders.map(({ name }, i) => [name, median(samples[i])]))
}

/** Each request makes an isolate. A comment keeps the engine from finding the code in its cache. */
const HOST = `export default {
  fetch(request, { LOADER, BUNDLES }) {
    const id = crypto.randomUUID()
    const modules = { 'worker.js': '/*' + id + '*/' + BUNDLES[request.headers.get('contender')] }
    return LOADER.get(id, () => ({ compatibilityDate: '${COMPATIBILITY_DATE}', mainModule: 'worker.js', modules })).getEntrypoint().fetch(request)
  },
}`

async function inIsolates(): Promise<Map<string, number>> {
  const server = new Miniflare(
    convertV4MiniflareOptions({
      modules: true,
      script: HOST,
      compatibilityDate: COMPATIBILITY_DATE,
      workerLoaders: { LOADER: {} },
      bindings: { BUNDLES: contenders.map(({ bundle }) => bundle) },
      unsafeDirectSockets: [{ host: '127.0.0.1' }],
      cf: false,
    }),
  )
  try {
    const url = await server.unsafeGetDirectURL()
    const ask = ({ framework, requests }: Contender, i: number): (() => Promise<void>) => {
      let round = 0
      return async () => {
        const probe = requests[round++ % ROUNDS]
        const response = await fetch(new URL(probe.path, url), {
          method: probe.method,
          headers: { contender: String(i) },
        })
        assert.equal(await response.text(), expected(framework, probe))
      }
    }
    return await measure(Object.fromEntries(contenders.map((each, i) => [each.name, ask(each, i)])), {
      operations: 1,
      rounds: ROUNDS,
      warmUp: 2,
    })
  } finally {
    await server.dispose()
  }
}

const files = Object.fromEntries(contenders.map(({ bundle }, i) => [`${i}.mjs`, bundle]))
report(
  `Cold start in a fresh Node process, ${origin}`,
  inFolder({ ...files, 'bare.mjs': bare }, inProcesses),
  baseline,
  'ms',
)
report('Cold start in a fresh workerd isolate, with making the isolate', await inIsolates(), baseline, 'ms')
