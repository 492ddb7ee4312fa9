import { sign } from 'hono/jwt'
import { describe, expect, test } from 'vitest'
import { form, serve, wranglerToml } from '../support/worker.ts'

const ROUTES = {
  'routes/_middleware.ts': `
    import { cors } from 'hono/cors'
    import { etag } from 'hono/etag'
    import { logger } from 'hono/logger'
    import { secureHeaders } from 'hono/secure-headers'
    export default [logger(), secureHeaders(), cors({ origin: 'https://friend.test' }), etag()]`,
  'routes/user/[name]/_middleware.ts': `
    import { jwt } from 'hono/jwt'
    import { routePath } from 'hono/route'
    export default [
      jwt({ secret: 'secret', alg: 'HS256' }),
      (c, next) => { c.set('seen', [c.req.param(), c.req.path, routePath(c)]); return next() },
    ]`,
  'routes/user/[name]/[id=int].ts':
    "export const GET = ({ hono }) => [hono.get('jwtPayload').sub, ...hono.get('seen')]",
  'routes/index.ts': "export const GET = (web) => web.link('/user/{name}/{id}', { name: 'a', id: 1 })",
  'routes/api/[...rest].ts': `
    import { Hono } from 'hono'
    import { mount } from 'rotas'
    const api = new Hono()
      .get('/item/:id', (c) => c.json([c.req.param('id'), 'DB' in c.env]))
      .post('/item', async (c) => c.redirect('/item/' + (await c.req.parseBody()).id))
    export const ALL = mount(api, '/api')`,
}

describe.each([
  ['on its own', '', {}],
  [
    'mounted in a Hono app',
    '/blog',
    {
      'wrangler.toml': wranglerToml('', 'worker.ts'),
      'rotas.config.ts': "export default { prefix: '/blog' }",
      'worker.ts': `
        import { Hono } from 'hono'
        import { mount } from 'hono/mount'
        import blog from './.rotas/worker.js'
        export default new Hono().all('/blog/*', mount(blog.fetch, { replaceRequest: false }))`,
    },
  ],
])('an app %s', (_, prefix, files) => {
  const app = serve({ ...ROUTES, ...files })

  test('runs jwt, and gives middleware the params, the path and the route', async () => {
    const path = `${prefix}/user/a%2Fb%2541%C3%A9/7`
    const refused = await app.fetch(path)
    expect([refused.status, refused.headers.get('www-authenticate')]).toEqual([
      401,
      expect.stringContaining('Bearer'),
    ])
    const headers = { authorization: `Bearer ${await sign({ sub: 'me' }, 'secret')}` }
    expect(await app.json(path, { headers })).toEqual([
      'me',
      { name: 'a/b%41é', id: '7' },
      `${prefix}/user/a%2Fb%2541é/7`,
      '/user/{name}/{id}',
    ])
  })

  test('runs etag, secure-headers and logger', async () => {
    const response = await app.fetch(`${prefix}/`)
    expect([await response.text(), response.headers.get('x-frame-options')]).toEqual([
      `${prefix}/user/a/1`,
      'SAMEORIGIN',
    ])
    const again = await app.fetch(`${prefix}/`, {
      headers: { 'if-none-match': response.headers.get('etag') },
    })
    expect(again.status).toBe(304)
    await expect.poll(() => app.logs().join('\n')).toMatch(new RegExp(`--> GET ${prefix}/ .*304`))
  })

  test('lets cors answer a preflight', async () => {
    const headers = { origin: 'https://friend.test', 'access-control-request-method': 'PUT' }
    const response = await app.fetch(`${prefix}/`, { method: 'OPTIONS', headers })
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([
      204,
      'https://friend.test',
    ])
  })

  test('has a Hono app under a route file', async () => {
    expect(await app.json(`${prefix}/api/item/7`)).toEqual(['7', true])
    expect((await app.fetch(`${prefix}/api/item`, form({ id: '8' }))).headers.get('location')).toBe(
      `${prefix}/api/item/8`,
    )
  })
})
