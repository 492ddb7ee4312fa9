// Route lookup, beside the fastest JavaScript routers.
import { deepStrictEqual } from 'node:assert'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import FindMyWay from 'find-my-way'
import type { ParamIndexMap } from 'hono/router'
import { RegExpRouter } from 'hono/router/reg-exp-router'
import { Memoirist } from 'memoirist'
import { addRoute, createRouter } from 'rou3'
import { compileRouter } from 'rou3/compiler'
import { readApp } from '../../src/build/app.ts'
import { TableEmitter } from '../../src/build/emit/table.ts'
import { Rotas } from '../../src/router/index.ts'
import { find } from '../../src/router/table/find.ts'
import type { Table } from '../../src/router/table/table.ts'
import { type Contenders, measure, report } from './measure.ts'
import type { Lookup, lookUpAll } from './router-loop.ts'
import { baseRoutes, type BenchRoute, type Probe, probes, tenfold } from './router-routes.ts'

/** Where each lookup leaves its params, so that they must be made. */
const found: { params: unknown } = { params: undefined }

const LOOKUPS = 20_000
const BASELINE = 'Rotas, route files'

/** Every contender finds a function, as it would in an app. */
type Handler = (() => void) & { route: number }

const handlerFor = (route: number): Handler => Object.assign(() => {}, { route })

const asTemplate = (path: string): string => path.replace(/:(\w+)/g, '{$1}')

/** The table that `rotas build` emits for a file per route. */
async function routeFiles(routes: BenchRoute[]): Promise<Lookup> {
  const root = mkdtempSync(join(tmpdir(), 'rotas-bench-'))
  mkdirSync(join(root, 'routes'))
  routes.forEach(({ method, path }, i) => {
    const code = `export const path = '${asTemplate(path)}'\nexport const ${method} = () => ''`
    writeFileSync(join(root, 'routes', `${String(i).padStart(5, '0')}.ts`), code)
  })
  const emitter = new TableEmitter()
  const expression = emitter.table(readApp(root).sites[0].table)
  rmSync(root, { recursive: true })
  const runtime = new URL('../../dist/web/internal.js', import.meta.url).href
  const code = `import * as rotas from '${runtime}'\n${emitter.declarations().join('\n')}\nexport default ${expression}`
  const table: Table = (await import(`data:text/javascript,${encodeURIComponent(code)}`)).default
  const handlers = routes.map((_, route) => handlerFor(route))
  return (method, path) => {
    const hit = find(table, method, path)
    if (!hit) return -1
    found.params = hit.params
    return handlers[hit.route].route
  }
}

function rotasFunction(routes: BenchRoute[]): Lookup {
  const app = Rotas()
  routes.forEach(({ method, path }, route) => app.on(method, asTemplate(path), handlerFor(route)))
  return (method, path) => {
    const hit = app(method, path)
    if (!hit) return -1
    found.params = hit[1]
    return (hit[0] as Handler).route
  }
}

function memoirist(routes: BenchRoute[]): Lookup {
  const router = new Memoirist<Handler>()
  routes.forEach(({ method, path }, i) => router.add(method, path, handlerFor(i)))
  return (method, path) => {
    const hit = router.find(method, path)
    if (!hit) return -1
    found.params = hit.params
    return hit.store.route
  }
}

function rou3(routes: BenchRoute[]): Lookup {
  const router = createRouter<Handler>()
  routes.forEach(({ method, path }, route) => addRoute(router, method, path, handlerFor(route)))
  const match = compileRouter(router, { matchAll: false }) as (
    method: string,
    path: string,
  ) => { data: Handler; params?: object } | undefined
  return (method, path) => {
    const hit = match(method, path)
    if (!hit) return -1
    found.params = hit.params
    return hit.data.route
  }
}

function findMyWay(routes: BenchRoute[]): Lookup {
  const router = FindMyWay()
  routes.forEach(({ method, path }, route) => router.on(method as 'GET', path, handlerFor(route)))
  return (method, path) => {
    const hit = router.find(method as 'GET', path)
    if (!hit) return -1
    found.params = hit.params
    return (hit.handler as Handler).route
  }
}

function hono(routes: BenchRoute[]): Lookup {
  const router = new RegExpRouter<Handler>()
  routes.forEach(({ method, path }, i) => router.add(method, path, handlerFor(i)))
  return (method, path) => {
    const [[hit], stash] = router.match(method, path)
    if (!hit) return -1
    const params: Record<string, string> = {}
    for (const name in hit[1]) params[name] = stash![(hit[1] as ParamIndexMap)[name]]
    found.params = params
    return hit[0].route
  }
}

function verify(name: string, lookup: Lookup, list: Probe[]): void {
  for (const { method, path, route, params } of list) {
    found.params = undefined
    const answer = [lookup(method, path), route < 0 ? undefined : { ...(found.params as object) }]
    deepStrictEqual(answer, [route, params], `${name} is wrong for ${method} ${path}`)
  }
}

/** A processor learns a short list by heart, and then predicts every branch. It cannot learn a long one. */
const WORKLOADS = [
  { title: 'hits, 4,000 shuffled URLs', hits: true, distinct: 4000 },
  { title: 'misses, 4,000 shuffled URLs', hits: false, distinct: 4000 },
  { title: 'hits, the same 200 URLs in turn', hits: true, distinct: 200 },
]

const base = baseRoutes()
for (const routes of [base.routes, tenfold(base.routes)]) {
  const lookups = Object.entries({
    [BASELINE]: await routeFiles(routes),
    'Rotas()': rotasFunction(routes),
    memoirist: memoirist(routes),
    'rou3, compiled': rou3(routes),
    'find-my-way': findMyWay(routes),
    'Hono RegExpRouter': hono(routes),
  })
  for (const { title, hits, distinct } of WORKLOADS) {
    const contenders: Contenders = {}
    for (const [name, lookup] of lookups) {
      // Each gets strings of its own: one that uses them as keys changes how the engine holds them.
      const own = probes(routes, distinct, hits)
      verify(name, lookup, own)
      const list = Array.from({ length: LOOKUPS }, (_, i) => own[i % distinct])
      const loop: typeof lookUpAll = (await import(`./router-loop.ts?${name}${routes.length}`)).lookUpAll
      contenders[name] = () => loop(lookup, list)
    }
    const times = await measure(contenders, { operations: LOOKUPS, rounds: 31, warmUp: 15 })
    report(`Lookup among ${routes.length} ${base.origin}: ${title}`, times, BASELINE, 'ns')
  }
}
