import { Validator } from '@seriousme/openapi-schema-validator'
import { expect, test } from 'vitest'
import { rotas, typeErrors } from '../support/files.ts'
import { filesIn } from '../support/repository.ts'
import { serve } from '../support/worker.ts'

const { 'wrangler.toml': _config, ...files } = filesIn('examples/api', '.')
const app = serve(files)

async function call(method, path, body) {
  const headers = { accept: 'application/json', 'content-type': 'application/json' }
  const response = await app.fetch(`/v1${path}`, { method, headers, body: JSON.stringify(body) })
  return [response.status, response.status === 204 ? undefined : await response.json()]
}

test('a book is added, found, changed, reviewed and removed', async () => {
  const emma = { id: 1, title: 'Emma', author: 'Austen', year: 1815, in_print: true }
  expect(await call('POST', '/books', { id: 9, title: ' Emma ', author: 'Austen', year: 1815 })).toEqual([
    201,
    emma,
  ])
  await call('POST', '/books', { title: 'Dracula', author: 'Stoker' })
  expect(await call('GET', '/books?author=Austen')).toEqual([200, [emma]])
  expect(await call('GET', '/books?count=1&offset=1')).toMatchObject([
    200,
    [{ title: 'Dracula', year: null }],
  ])
  expect(await call('PATCH', '/books/1', { in_print: false })).toEqual([200, { ...emma, in_print: false }])

  const review = { id: 1, book_id: 1, stars: 5, comment: null }
  expect(await call('POST', '/books/1/reviews', { stars: 5 })).toEqual([201, review])
  expect(await call('GET', '/books/1/reviews')).toEqual([200, [review]])
  expect(await call('DELETE', '/books/1')).toEqual([204, undefined])
  expect(await call('GET', '/books/1')).toEqual([404, { error: 'Not Found' }])
})

test.each([
  ['POST', '/books', { title: ' ', year: 1.5 }, ['title', 'author', 'year']],
  ['GET', '/books?count=101', undefined, ['count']],
  ['POST', '/books/2/reviews', { stars: 6 }, ['stars']],
])('%s %s refuses %j', async (method, path, body, fields) => {
  const [status, reply] = await call(method, path, body)
  expect([status, Object.keys(reply.fields)]).toEqual([400, fields])
})

test('it type-checks', () => {
  expect(typeErrors(files)).toEqual([])
})

test('its OpenAPI document is whole and valid', async () => {
  const { status, stdout, stderr } = rotas(app.root, 'openapi', '--strict')
  expect([status, stderr]).toEqual([0, ''])
  const document = JSON.parse(stdout)
  expect(await new Validator().validate(document)).toEqual({ valid: true })
  expect(document.servers).toEqual([{ url: '/v1' }])
  expect(Object.keys(document.paths)).toEqual(['/books', '/books/{id}', '/books/{id}/reviews'])
  expect(Object.keys(document.components.schemas).sort()).toEqual([
    'Book',
    'BookChanges',
    'NewBook',
    'RequestError',
  ])
})
