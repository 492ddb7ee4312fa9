import { expect, test } from 'vitest'
import { form, serve } from '../support/worker.ts'

const app = serve({
  'routes/_inner.ts': `
    import { Rotas } from 'rotas/router'
    export const inner = Rotas()
    inner.on('GET', '/', () => 'top')
    inner.on('GET', '/item/{id}{?q}', (params) => params)
    inner.on('POST', '/echo', (_, request, env, ctx) => request.text().then((text) => [text, 'DB' in env, 'waitUntil' in ctx]))
    inner.on('GET', '/away', (_, request) => Response.redirect(new URL('/item/1', request.url)))
    inner.on('GET', '/whole/{id}', ({ id }) => id)`,
  'routes/api/_middleware.ts': `export default async (c, next) => { await c.get('web').input(); await next(); c.header('x-api', '1') }`,
  'routes/api/[...rest].ts': `import { mount } from 'rotas'; import { inner } from '../_inner.ts'; export const ALL = mount(inner, '/api')`,
  'routes/whole/[...rest].ts': `import { mount } from 'rotas'; import { inner } from '../_inner.ts'; export const ALL = mount(inner)`,
})

test.each([
  ['/whole/7', '7'],
  ['/api/', 'top'],
  ['/api/item/a%2Fb?q=1', '{"id":"a/b","q":"1"}'],
  ['/%61pi/item/%2541', '{"id":"%41"}'],
])('a mounted instance answers %s', async (path, body) => {
  expect(await app.text(path)).toBe(body)
})

test("it gets the body and the Worker's env and context, inside the folder's middleware", async () => {
  const response = await app.fetch('/api/echo', form({ a: 'hi' }))
  expect([await response.json(), response.headers.get('x-api')]).toEqual([['a=hi', true, true], '1'])
})

test('its redirects and refusals keep the prefix', async () => {
  expect((await app.fetch('/api/item/7/?q=1')).headers.get('location')).toBe('/api/item/7?q=1')
  expect((await app.fetch('/api/away')).headers.get('location')).toBe('/api/item/1')
  expect((await app.fetch('/api/echo')).headers.get('allow')).toBe('OPTIONS, POST')
})
