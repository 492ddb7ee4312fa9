// The same routes in each framework, written as its own documentation writes them.
import type { Files } from './bundles.ts'
import type { BenchRoute, Probe } from './router-routes.ts'

export const BARE = 'bare fetch'

const namesOf = (path: string): string[] => [...path.matchAll(/:(\w+)/g)].map(([, name]) => name)

/** Code for a route's answer: its number, and then each of its params. */
function answer({ path }: BenchRoute, route: number, read: (name: string) => string): string {
  return `\`${[route, ...namesOf(path).map((name) => `\${${read(name)}}`)].join(' ')}\``
}

/** The bare handler has no router, and so gives one answer to all. */
export function expected(framework: string, { route, params = {} }: Probe): string {
  return framework === BARE ? '0 octocat' : [route, ...Object.values(params)].join(' ')
}

function routeFiles(routes: BenchRoute[]): Files {
  const files: Files = {}
  routes.forEach((route, i) => {
    const file = `routes${route.path.replace(/:(\w+)/g, '[$1]')}/index.ts`
    const handler = `(web) => ${answer(route, i, (name) => `web.params.${name}`)}`
    files[file] = `${files[file] ?? ''}export const ${route.method} = ${handler}\n`
  })
  return files
}

function oneFile(
  routes: BenchRoute[],
  head: string,
  handler: (route: BenchRoute, i: number) => string,
): Files {
  const lines = routes.map(
    (route, i) => `app.${route.method.toLowerCase()}('${route.path}', ${handler(route, i)})`,
  )
  return {
    'worker.ts': [
      head,
      ...lines,
      'export default { fetch: (request, env, ctx) => app.fetch(request, env, ctx) }',
    ].join('\n'),
  }
}

export const FRAMEWORKS: Record<string, (routes: BenchRoute[]) => Files> = {
  Rotas: routeFiles,
  Hono: (routes) =>
    oneFile(
      routes,
      "import { Hono } from 'hono'\nconst app = new Hono()",
      (route, i) => `(c) => c.text(${answer(route, i, (name) => `c.req.param('${name}')`)})`,
    ),
  h3: (routes) =>
    oneFile(
      routes,
      "import { H3 } from 'h3'\nconst app = new H3()",
      (route, i) => `(event) => ${answer(route, i, (name) => `event.context.params.${name}`)}`,
    ),
  'itty-router': (routes) =>
    oneFile(
      routes,
      "import { IttyRouter } from 'itty-router'\nconst app = IttyRouter()",
      (route, i) => `({ params }) => new Response(${answer(route, i, (name) => `params.${name}`)})`,
    ),
  [BARE]: () => ({ 'worker.ts': "export default { fetch: () => new Response('0 octocat') }" }),
}
