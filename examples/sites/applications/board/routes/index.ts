import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'

export const GET: Handler<'/'> = cache(
  (web) => ({ notes: web.models.board_note.findAllBySite(web.site, { order: 'id desc', count: 20 }) }),
  { tags: ['board'] },
)

export const POST: Handler<'/'> = async (web) => {
  const { text } = await web.input()
  if (typeof text === 'string' && !web.empty(text)) {
    await web.models.board_note.new({ site: web.site, text }).save()
    await cache.invalidate(web, 'board')
  }
  return web.redirect(web.link('/'), 303)
}
