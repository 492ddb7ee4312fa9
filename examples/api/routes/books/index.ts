import { validate } from 'rotas/validate'
import * as z from 'zod'
import { Book, NewBook } from './_schemas.ts'

export const GET = validate(
  {
    summary: 'List books',
    tags: ['books'],
    query: z.object({
      author: z.array(z.string()).optional().describe('Only books by these authors'),
      count: z.int().min(1).max(100).default(20),
      offset: z.int().min(0).default(0),
    }),
    responses: { 200: z.array(Book) },
  },
  (web, { query: { author, count, offset } }) => {
    const options = { order: 'id', count, offset }
    return author
      ? web.models.book.findAll('author in ?', [author], options)
      : web.models.book.findAll(options)
  },
)

export const POST = validate(
  { summary: 'Add a book', tags: ['books'], body: NewBook, responses: { 201: Book } },
  async (web, { body }) => {
    const book = web.models.book.new(body)
    await book.save()
    web.status = 201
    web.headers.set('location', web.link('/books/{id}', { id: book.id }))
    return book
  },
)
