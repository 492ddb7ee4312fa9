import type { Handler } from 'rotas'
import { postPage } from './_post.ts'

export const GET: Handler<'/post/{id}'> = async (web) => {
  const post = await web.models.post.findPublished(web.params.id)
  return post ? postPage(web, post) : web.notFound()
}
