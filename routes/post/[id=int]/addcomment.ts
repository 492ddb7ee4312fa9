import type { Handler } from 'rotas'
import { commentMarkdown } from '../../_markdown.ts'
import { readForm } from './_form.ts'
import { postPage } from './_post.ts'

export const POST: Handler<'/post/{id}/addcomment'> = async (web) => {
  const post = await web.models.post.findPublished(web.params.id)
  if (!post) return web.notFound()

  const { form, errors } = readForm(await web.input())
  if (Object.keys(errors).length > 0) {
    web.status = 400
    return { ...postPage(web, post), form, errors }
  }

  const comment = web.models.comment.new({
    post_id: post.id,
    author: form.author || null,
    email: form.email || null,
    url: form.url || null,
    body: form.comment,
    html: commentMarkdown(form.comment),
  })
  await comment.save()
  return web.redirect(`${web.link('/post/{id}', { id: post.id })}#comment-${comment.id}`, 303)
}
