import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { readForm } from 'rotas/validate'
import { commentMarkdown } from '../../_markdown.ts'
import { commentForm } from './_form.ts'
import { postPage } from './_post.ts'

export const limits = { body: 128 * 1024, upload: 128 * 1024 }

export const POST: Handler<'/post/{id}/addcomment'> = async (web) => {
  const post = await web.models.post.findPublished(web.params.id)
  if (!post) return web.notFound()

  const address = web.link('/post/{id}', { id: post.id })
  const { ok, data, values, errors } = await readForm(web, commentForm(web))
  // The language switch goes back to `address`, as this one answers only POST.
  if (!ok) return { ...postPage(web, post), address, form: values, errors }

  const { comment: body, author, email, url } = data
  const comment = web.models.comment.new({
    post_id: post.id,
    author: author || null,
    email: email ?? null,
    url: url ?? null,
    body,
    html: commentMarkdown(body),
  })
  await comment.save()

  await cache.invalidate(web, address, 'lists')
  return web.redirect(`${address}#comment-${comment.id}`, 303)
}
