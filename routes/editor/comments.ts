import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { validate } from 'rotas/validate'
import * as v from 'valibot'

export const GET: Handler<'/editor/comments'> = (web) => ({
  title: web.l.comments,
  comments: web.models.comment.findPage({
    order: 'id desc',
    count: 50,
    after: web.query.after?.toString(),
    inject: { model: web.models.post, fields: ['title'] },
  }),
})

export const POST: Handler<'/editor/comments'> = validate(
  { body: v.object({ remove: v.pipe(v.number(), v.safeInteger()) }) },
  async (web, { body }) => {
    const comment = await web.models.comment.find(body.remove)
    if (comment) {
      await comment.delete()
      await cache.invalidate(web, web.link('/post/{id}', { id: comment.post_id }), 'lists')
    }
    return web.redirect(web.request.url, 303)
  },
)
