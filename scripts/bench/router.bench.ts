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
import { measure, report } from './measure.ts'
import { baseRoutes, type BenchRoute, type Probe, probes, tenfold } from './router-routes.ts'

/** Gives the number of the route that matches, or -1, and leaves its params in `found`. */
type Lookup = (method: string, path: string) => number

const found: { params: unknown } = { params: undefined }

const PROBES = 4000
const REPEATS = 5
const BASELINE = 'Rotas, route files'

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
  const expression = emitter.table(readApp(root).table)
  rmSync(root, { recursive: true })
  const code = `${emitter.declarations().join('\n')}\nexport default ${expression}`
  const table: Table = (await import(`data:text/javascript,${encodeURIComponent(code)}`)).default
  return (method, path) => {
    const hit = find(table, method, path)
    if (!hit) return -1
    found.params = hit.params
    return hit.route
  }
}

function rotasFunction(routes: BenchRoute[]): Lookup {
  const app = Rotas()
  routes.forEach(({ method, path }, i) => app.on(method, asTemplate(path), () => i))
  return (method, path) => {
    const hit = app(method, path)
    if (!hit) return -1
    found.params = hit[1]
    return hit[0]() as number
  }
}

function memoirist(routes: BenchRoute[]): Lookup {
  const router = new Memoirist<number>()
  routes.forEach(({ method, path }, i) => router.add(method, path, i))
  return (method, path) => {
    const hit = router.find(method, path)
    if (!hit) return -1
    found.params = hit.params
    return hit.store
  }
}

function rou3(routes: BenchRoute[]): Lookup {
  const router = createRouter<{ route: number }>()
  routes.forEach(({ method, path }, route) => addRoute(router, method, path, { route }))
  const match = compileRouter(router, { matchAll: false }) as (
    method: string,
    path: string,
  ) => { data: { route: number }; params?: object } | undefined
  return (method, path) => {
    const hit = match(method, path)
    if (!hit) return -1
    found.params = hit.params
    return hit.data.route
  }
}

function findMyWay(routes: BenchRoute[]): Lookup {
  const router = FindMyWay()
  routes.forEach(({ method, path }, route) => router.on(method as 'GET', path, () => {}, { route }))
  return (method, path) => {
    const hit = router.find(method as 'GET', path)
    if (!hit) return -1
    found.params = hit.params
    return hit.store.route
  }
}

function hono(routes: BenchRoute[]): Lookup {
  const router = new RegExpRouter<number>()
  routes.forEach(({ method, path }, i) => router.add(method, path, i))
  return (method, path) => {
    const [[hit], stash] = router.match(method, path)
    if (!hit) return -1
    const params: Record<string, string> = {}
    for (const name in hit[1]) params[name] = stash![(hit[1] as ParamIndexMap)[name]]
    found.params = params
    return hit[0]
  }
}

function verify(name: string, lookup: Lookup, list: Probe[]): void {
  for (const { method, path, route, params } of list) {
    found.params = undefined
    const answer = [lookup(method, path), route < 0 ? undefined : { ...(found.params as object) }]
    deepStrictEqual(answer, [route, params], `${name} is wrong for ${method} ${path}`)
  }
}

function timed(name: string, lookup: Lookup, list: Probe[]): () => void {
  return () => {
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const { method, path, route } of list)
        if (lookup(method, path) !== route) throw new Error(`${name} is wrong for ${path}`)
    }
  }
}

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
  for (const hits of [true, false]) {
    const list = probes(routes, PROBES, hits)
    const contenders = Object.fromEntries(lookups.map(([name, lookup]) => [name, timed(name, lookup, list)]))
    const times = await measure(contenders, { operations: PROBES * REPEATS, rounds: 31, warmUp: 8 })
    for (const [name, lookup] of lookups) verify(name, lookup, list)
    report(`Lookup among ${routes.length} ${base.origin}: ${hits ? 'hits' : 'misses'}`, times, BASELINE, 'ns')
  }
}
