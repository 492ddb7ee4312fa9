import { expect, test } from 'vitest'
import { serve, wranglerToml } from '../support/worker.ts'

const IMPORTS = "import { mount } from 'rotas'\nimport { cache } from 'rotas/cache'\n"
const READ = "({ headers }) => new Response(`${headers.get('x-user')} ${headers.get('x-theme')}`)"

const app = serve({
  'wrangler.toml': wranglerToml('[assets]\ndirectory = "public"\nbinding = "ASSETS"'),
  'rotas.config.ts': "export default { prefix: '/blog', suffix: '.html' }",
  'public/a.txt': 'a',
  'routes/copy/[way].ts': `${IMPORTS}const read = ${READ}
    export const GET = cache((web) => ({
      request: () => read(new Request(web.request)),
      moved: () => read(new Request('https://other.test/', web.hono.req.raw)),
      headers: () => read({ headers: new Headers(web.request.headers) }),
      mounted: () => mount({ fetch: read }, '/copy')(web),
    })[web.params.way](), { vary: { headers: ['x-theme'] } })`,
  'routes/file.ts': `${IMPORTS}export const GET = cache((web) => web.serveStatic('a.txt'))`,
  'routes/p/[id=int].ts': `${IMPORTS}export const path = ['/p/{id}', '/posts/{id}']\nexport const GET = cache(() => 'post')`,
  'routes/drop.ts': `${IMPORTS}export const POST = async (web) => (await cache.invalidate(web, web.query.name), 'done')`,
})

const statusOf = async (path) => (await app.fetch(`/blog${path}`)).headers.get('cache-status')

test.each(['request', 'moved', 'headers', 'mounted'])(
  "a %s copy never brings one visitor's header to another",
  async (way) => {
    const ask = (user) => app.text(`/blog/copy/${way}`, { headers: { 'x-user': user, 'x-theme': 'dark' } })
    await ask('ann')
    expect(await ask('bob')).toBe(way === 'mounted' ? 'bob dark' : 'null dark')
  },
)

test('a static file can be cached', async () => {
  expect([await statusOf('/file'), await statusOf('/file')]).toEqual([
    'Rotas; fwd=miss; stored',
    'Rotas; hit',
  ])
})

test.each([
  ['/posts/7', '/p/7'],
  ['/p/7', '/posts/007.html'],
  ['/blog/p/7', '/p/7.html'],
  ['/blog/posts/7.html', '/p/7'],
  ['/p/007', '/p/7'],
])('invalidating %s drops %s', async (name, path) => {
  await statusOf(path)
  expect(await statusOf(path)).toBe('Rotas; hit')
  await app.text(`/blog/drop?name=${name}`, { method: 'POST' })
  expect(await statusOf(path)).toBe('Rotas; fwd=miss; stored')
})
