import type { Handler } from 'rotas'

export const GET: Handler<'/editor'> = (web) => ({
  title: web.l.posts,
  posts: web.models.post.findForEditor(web.query.after?.toString()),
})
