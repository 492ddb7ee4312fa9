import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { LIST } from '../../_caching.ts'

export const GET: Handler<'/archive/{year}/{month}'> = cache((web) => {
  const { year, month } = web.params
  if (year < 1000 || year > 9998 || month < 1 || month > 12) return web.notFound()
  const title = web.format.date(Date.UTC(year, month - 1), { month: 'long', year: 'numeric' })
  return { title, posts: web.models.post.findInMonth(year, month) }
}, LIST)
