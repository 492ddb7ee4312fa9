import type { Handler } from 'rotas'

export const GET: Handler<'/note/{id}'> = async (web) =>
  (await web.models.board_note.findByIdAndSite(web.params.id, web.site)) ?? web.notFound()
