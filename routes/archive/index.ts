import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { validate } from 'rotas/validate'
import * as v from 'valibot'
import { LIST } from '../_caching.ts'

const PER_PAGE = 5

const query = v.object({
  page: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(1e6)), 1),
})

export const GET: Handler<'/archive'> = cache(
  validate({ query }, async (web, { query: { page } }) => {
    // One more than is shown tells whether there is another page.
    const found = await web.models.post.findRecent(PER_PAGE + 1, (page - 1) * PER_PAGE)
    if (found.length === 0 && page > 1) return web.notFound()
    const [newer, older] = [page > 1 && page - 1, found.length > PER_PAGE && page + 1]
    return { title: web.l.archive, posts: found.slice(0, PER_PAGE), newer, older }
  }),
  LIST,
)
