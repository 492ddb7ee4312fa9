import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** A route in the `/users/:name` syntax that the peers share. */
export interface BenchRoute {
  method: string
  path: string
}

/** A request, with the route that must answer it (-1 for none) and the params that it must give. */
export interface Probe {
  method: string
  path: string
  route: number
  params: Record<string, string> | undefined
}

/** Constants, as an HTTP parser gives them. */
const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']

const GITHUB = join(import.meta.dirname, '../../../shared/cases/github-api-routes.txt')

function generated(): BenchRoute[] {
  const owners = ['/user', '/users/:user', '/orgs/:org', '/teams/:team', '/repos/:owner/:repo']
  const things = 'events keys issues labels hooks comments members releases branches pulls stats'.split(' ')
  const routes = things.flatMap((thing) =>
    owners.flatMap((owner) => [
      { method: 'GET', path: `${owner}/${thing}` },
      { method: 'POST', path: `${owner}/${thing}` },
      { method: 'GET', path: `${owner}/${thing}/:id` },
      { method: 'DELETE', path: `${owner}/${thing}/:id` },
    ]),
  )
  return routes.slice(0, 203)
}

/** The 203 routes of the GitHub API where that list is at hand, or else a set of the same size and style. */
export function baseRoutes(): { origin: string; routes: BenchRoute[] } {
  if (!existsSync(GITHUB))
    return { origin: 'generated routes (the GitHub API list is not here)', routes: generated() }
  const lines = readFileSync(GITHUB, 'utf8').trim().split(/\r?\n/)
  return {
    origin: 'GitHub API routes',
    routes: lines.map((line) => line.split(' ')).map(([method, path]) => ({ method, path })),
  }
}

/** The routes under each of ten prefixes. */
export function tenfold(routes: BenchRoute[]): BenchRoute[] {
  return Array.from({ length: 10 }, (_, i) =>
    routes.map(({ method, path }) => ({ method, path: `/v${i}${path}` })),
  ).flat()
}

/** A seeded generator of whole numbers below a bound. */
function random(seed: number): (bound: number) => number {
  return (bound) => Math.floor(((seed = (seed * 48271) % 2147483647) / 2147483647) * bound)
}

/** Distinct strings, as they come off a socket, in an order that has nothing to do with the table's. */
export function probes(routes: BenchRoute[], count: number, hits: boolean): Probe[] {
  const pick = random(hits ? 7 : 11)
  const values = ['42', '1296269', 'octocat', 'hello-world', 'x7', 'a-rather-longer-name']
  const expressions = routes.map(({ path }) => new RegExp(`^${path.replace(/:\w+/g, '[^/]+')}$`))
  const list: Probe[] = []
  while (list.length < count) {
    const route = pick(routes.length)
    const method = METHODS.find((name) => name === routes[route].method)!
    const params: Record<string, string> = {}
    let path = routes[route].path.replace(
      /:(\w+)/g,
      (_, name: string) => (params[name] = values[pick(values.length)]),
    )
    if (!hits) {
      // A wrong segment anywhere in the path, or one too many.
      const segments = path.split('/')
      segments[1 + pick(segments.length)] = 'missing'
      path = segments.join('/')
      if (expressions.some((expression, i) => routes[i].method === method && expression.test(path))) continue
    }
    list.push({
      method,
      path: Buffer.from(path).toString(),
      route: hits ? route : -1,
      params: hits ? params : undefined,
    })
  }
  return list
}
