import type { Handler } from 'rotas'
import { dayOf } from '../_dates.ts'

export const GET: Handler<'/editor'> = (web) => ({
  title: 'Posts',
  posts: web.models.post.findForEditor(web.query.after?.toString()),
  dayOf,
})
