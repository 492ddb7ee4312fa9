import { expect, test, vi } from 'vitest'
import { serve } from '../support/worker.ts'

vi.stubEnv('WRANGLER_COMMAND', 'dev')

const app = serve({
  'routes/packed/index.ts': "export { GET } from '../post/[id].ts'",
  'routes/packed/_middleware.ts':
    "import { compress } from 'hono/compress'\nexport default compress({ threshold: 0 })",
  'routes/_500.op': 'Sorry',
  'routes/post/[id].ts': 'export const GET = (web) => {\n  return theLineThatFails(web.params.id)\n}',
  'routes/markup.ts': 'export const GET = (web) => { throw new Error(web.query.text) }',
  'routes/view.op': '<p>\n$(theViewThatFails.here.again)\n</p>',
  'routes/api/_500.ts': "export default () => ({ code: 'broken' })",
  'routes/api/index.ts': "export { GET } from '../post/[id].ts'",
})

async function page(path) {
  const response = await app.fetch(path, { headers: { accept: 'text/html' } })
  expect([response.status, response.headers.get('content-type')]).toEqual([
    500,
    expect.stringContaining('text/html'),
  ])
  return response.text()
}
const shown = (html) => html.replace(/<[^>]*>/g, '')

test('an error shows its message, its route and its line of source', async () => {
  const text = shown(await page('/post/7'))
  expect(text).toContain('theLineThatFails is not defined')
  expect(text).toContain('ReferenceError in GET /post/{id} (routes/post/[id].ts)')
  expect(text).toContain('return theLineThatFails(web.params.id)')
})

test('it does so through middleware that compresses', async () => {
  expect(shown(await page('/packed'))).toContain('return theLineThatFails(web.params.id)')
})

test("an error in a view shows the view's own line", async () => {
  expect(shown(await page('/view'))).toContain('$(theViewThatFails.here.again)')
})

test("a visitor's text in the message stays text", async () => {
  expect(await page('/markup?text=<img src=x>')).not.toContain('<img src=x>')
})

test('a JSON client gets the details as JSON, and a _500 with no view still answers', async () => {
  const headers = { accept: 'application/json' }
  expect(await app.json('/post/7', { headers })).toEqual({
    error: 'theLineThatFails is not defined',
    route: 'GET /post/{id} (routes/post/[id].ts)',
    stack: expect.stringContaining('at GET'),
  })
  expect(await app.json('/api', { headers })).toEqual({ code: 'broken' })
})
