import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { PUBLIC } from '../../_caching.ts'
import { postPage } from './_post.ts'

export const GET: Handler<'/post/{id}'> = cache(async (web) => {
  const post = await web.models.post.findPublished(web.params.id)
  return post ? postPage(web, post) : web.notFound()
}, PUBLIC)
