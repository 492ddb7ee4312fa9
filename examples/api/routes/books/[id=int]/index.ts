import type { Handler } from 'rotas'
import { validate } from 'rotas/validate'
import { Book, BookChanges } from '../_schemas.ts'

const tags = ['books']
const responses = { 200: Book, 404: 'There is no such book' }

export const GET: Handler<'/books/{id}'> = validate(
  { summary: 'Read a book', tags, responses },
  async (web) => (await web.models.book.find(web.params.id)) ?? web.notFound(),
)

export const PATCH: Handler<'/books/{id}'> = validate(
  { summary: 'Change a book', tags, body: BookChanges, responses },
  async (web, { body }) => {
    const book = await web.models.book.find(web.params.id)
    if (!book) return web.notFound()
    await Object.assign(book, body).save()
    return book
  },
)

export const DELETE: Handler<'/books/{id}'> = validate(
  { summary: 'Remove a book and its reviews', tags, responses: { 204: 'It is gone' } },
  async (web) => {
    await web.models.book.deleteAll('id = ?', [web.params.id])
    web.status = 204
  },
)
