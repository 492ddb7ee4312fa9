import type { Handler } from 'rotas'
import { livr } from 'rotas/livr'
import { validate } from 'rotas/validate'

export const GET: Handler<'/books/{id}/reviews'> = async (web) =>
  (await web.models.book.find(web.params.id))
    ? web.models.review.findAllByBookId(web.params.id)
    : web.notFound()

// LIVR rules go wherever a schema does.
const review = livr({
  stars: ['required', 'integer', { number_between: [1, 5] }],
  comment: ['trim', { max_length: 2000 }],
})

export const POST: Handler<'/books/{id}/reviews'> = validate(
  { summary: 'Review a book', body: review, responses: { 201: 'The review', 404: 'There is no such book' } },
  async (web, { body }) => {
    if (!(await web.models.book.find(web.params.id))) return web.notFound()
    const row = web.models.review.new({ ...body, book_id: web.params.id })
    await row.save()
    web.status = 201
    return row
  },
)
