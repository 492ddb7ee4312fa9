import type { Handler, Web } from 'rotas'
import { cache } from 'rotas/cache'
import { readForm } from 'rotas/validate'
import * as v from 'valibot'
import { text } from '../../_text.ts'

const postForm = ({ l }: Web) =>
  v.object(
    {
      title: v.pipe(text(l, 200), v.nonEmpty(l.noTitle)),
      summary: v.optional(text(l, 500), ''),
      body: v.pipe(text(l, 100_000), v.nonEmpty(l.noText)),
      publish: v.optional(v.boolean(), false),
    },
    l.required,
  )

const postOf = ({ models, params: { id } }: Web<{ id?: number }>) =>
  id === undefined ? models.post.new({ title: '', body: '' }) : models.post.find(id)

export const GET: Handler<'/editor/post{/id}'> = async (web) => {
  const post = await postOf(web)
  return post ? { title: post.title || web.l.newPost, post, form: post, errors: {} } : web.notFound()
}

export const POST: Handler<'/editor/post{/id}'> = async (web) => {
  const post = await postOf(web)
  if (!post) return web.notFound()

  const { ok, data, values, errors } = await readForm(web, postForm(web))
  if (!ok) return { title: post.title || web.l.newPost, post, form: values, errors }

  const { publish, ...fields } = data
  await Object.assign(post, fields, {
    published_at: publish ? (post.published_at ?? new Date()) : null,
  }).save()
  // Every page has the recent posts in its sidebar.
  await cache.nuke(web)
  return web.redirect(publish ? web.link('/post/{id}', { id: post.id }) : '/editor', 303)
}
