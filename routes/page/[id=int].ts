import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { raw } from 'rotas/html'
import { PUBLIC } from '../_caching.ts'
import { markdown } from '../_markdown.ts'

export const GET: Handler<'/page/{id}'> = cache(async (web) => {
  const page = await web.models.page.find(web.params.id)
  return page ? { title: page.title, body: raw(markdown(page.body)) } : web.notFound()
}, PUBLIC)
