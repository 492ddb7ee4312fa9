import { describe, expect, test } from 'vitest'
import { serve } from '../support/worker.ts'

const ANY = "export const ALL = () => 'done'"
const app = serve({
  'routes/act.ts': ANY,
  'routes/hook.ts': `${ANY}\nexport const crossSite = true`,
  'routes/open/_middleware.ts': 'export const crossSite = true',
  'routes/open/act.ts': ANY,
  'routes/open/shut.ts': `${ANY}\nexport const crossSite = false`,
  'routes/friend/_middleware.ts':
    "import { cors } from 'hono/cors'\nexport default cors({ origin: 'https://friend.test' })",
  'routes/friend/act.ts': ANY,
  'routes/world/_middleware.ts': "import { cors } from 'hono/cors'\nexport default cors()",
  'routes/world/act.ts': ANY,
  'routes/read.ts': "export const GET = () => 'read'",
  'routes/fails/[id].ts':
    "export const GET = () => { throw new Error('secret\\ndetail', { cause: 'deeper' }) }",
  'routes/teapot.ts': `import { HTTPException } from 'hono/http-exception'
    export const GET = () => { throw new HTTPException(418, { message: 'No coffee' }) }`,
  'routes/unsigned.ts':
    "export const GET = (web) => { web.setCookie('a', 'b', { signed: true }); return 'x' }",
  'routes/pages/_404.op': '<h1>Lost</h1>',
  'routes/pages/_500.op': '<h1>Broken</h1>',
  'routes/pages/fails.ts': "export { GET } from '../fails/[id].ts'",
  'routes/api/_404.ts': "export default () => ({ code: 'lost' })",
})

const cross = (origin = 'https://evil.test') => ({ 'sec-fetch-site': 'cross-site', origin })

describe('a request that changes state', () => {
  test.each([
    [200, '/act', {}],
    [200, '/act', { 'sec-fetch-site': 'same-origin', origin: 'null' }],
    [200, '/act', { 'sec-fetch-site': 'none' }],
    [200, '/act', { origin: 'ORIGIN' }],
    [403, '/act', cross()],
    [403, '/act', { 'sec-fetch-site': 'cross-site' }],
    [403, '/act', { 'sec-fetch-site': 'same-site', origin: 'https://other.site.test' }],
    [403, '/act', { origin: 'https://evil.test' }],
    [403, '/act', { origin: 'ORIGIN.evil.test' }],
    [403, '/act', { origin: 'null' }],
    [200, '/hook', cross()],
    [200, '/open/act', cross()],
    [403, '/open/shut', cross()],
    [200, '/friend/act', { ...cross('https://friend.test'), cookie: 'a=1' }],
    [403, '/friend/act', cross()],
    [200, '/world/act', { ...cross(), authorization: 'Bearer x' }],
    [403, '/world/act', { ...cross(), cookie: 'a=1' }],
    [403, '/world/act', { ...cross(), authorization: 'Basic eDp4' }],
  ])('gets %i at %s with %j', async (status, path, given) => {
    const headers = JSON.parse(JSON.stringify(given).replace('ORIGIN', app.origin))
    for (const method of ['POST', 'DELETE', 'MKCOL'])
      expect((await app.fetch(path, { method, headers })).status).toBe(status)
  })

  test.each(['GET', 'HEAD', 'OPTIONS'])('does not include %s', async (method) => {
    expect((await app.fetch('/act', { method, headers: cross() })).status).toBe(200)
  })
})

describe('errors', () => {
  const JSON_CLIENT = { accept: 'application/json' }

  test.each([
    ['GET', '/nothing', 404, 'Not Found'],
    ['GET', '/pages/nothing', 404, 'Not Found'],
    ['POST', '/read', 405, 'Method Not Allowed'],
    ['GET', '/fails/1', 500, 'Internal Server Error'],
    ['GET', '/pages/fails', 500, 'Internal Server Error'],
    ['GET', '/teapot', 418, 'No coffee'],
  ])('%s %s is JSON for a JSON client', async (method, path, status, error) => {
    for (const headers of [JSON_CLIENT, { 'content-type': 'application/json' }]) {
      const response = await app.fetch(path, { method, headers })
      expect([response.status, await response.json()]).toEqual([status, { error }])
    }
  })

  test("a browser gets the app's pages, and a handler with no view answers every client", async () => {
    const headers = { accept: 'text/html,application/json;q=0.9' }
    expect(await app.text('/pages/nothing', { headers })).toBe('<h1>Lost</h1>')
    expect(await app.text('/pages/fails', { headers })).toBe('<h1>Broken</h1>')
    expect(await app.json('/api/nothing', { headers: JSON_CLIENT })).toEqual({ code: 'lost' })
  })

  test('a failure leaks nothing, and is logged once, as a line of JSON with no query', async () => {
    const response = await app.fetch('/fails/once?token=hidden', { headers: { 'cf-ray': 'ray' } })
    expect([response.status, await response.text()]).toEqual([500, 'Internal Server Error'])
    const lines = () => app.logs().filter((line) => line.includes('/fails/once') && line.includes('secret'))
    await expect.poll(lines).toHaveLength(1)
    expect(lines()[0]).not.toMatch(/\n|hidden/)
    expect(JSON.parse(lines()[0])).toMatchObject({
      level: 'error',
      method: 'GET',
      route: '/fails/{id}',
      id: 'ray',
      error: {
        name: 'Error',
        message: 'secret\ndetail',
        stack: expect.stringContaining('at GET'),
        cause: { message: 'deeper' },
      },
    })
  })

  test('signing with no secret says how to set one', async () => {
    expect((await app.fetch('/unsigned')).status).toBe(500)
    await expect.poll(() => app.errors().at(-1).error.message).toContain('wrangler secret put COOKIE_SECRET')
  })
})
