import type { Handler, Web } from 'rotas'
import { cache } from 'rotas/cache'
import { readForm } from 'rotas/validate'
import * as v from 'valibot'
import { text } from '../../_text.ts'

const postForm = v.object(
  {
    title: v.pipe(text(200), v.nonEmpty('Give the post a title.')),
    summary: v.optional(text(500), ''),
    body: v.pipe(text(100_000), v.nonEmpty('Write the post first.')),
    publish: v.optional(v.boolean(), false),
  },
  'Fill this in.',
)

const postOf = ({ models, params: { id } }: Web<{ id?: number }>) =>
  id === undefined ? models.post.new({ title: '', body: '' }) : models.post.find(id)

export const GET: Handler<'/editor/post{/id}'> = async (web) => {
  const post = await postOf(web)
  return post ? { title: post.title || 'New post', post, form: post, errors: {} } : web.notFound()
}

export const POST: Handler<'/editor/post{/id}'> = async (web) => {
  const post = await postOf(web)
  if (!post) return web.notFound()

  const { ok, data, values, errors } = await readForm(web, postForm)
  if (!ok) return { title: post.title || 'New post', post, form: values, errors }

  const { publish, ...fields } = data
  await Object.assign(post, fields, {
    published_at: publish ? (post.published_at ?? new Date()) : null,
  }).save()
  // Every page has the recent posts in its sidebar.
  await cache.nuke(web)
  return web.redirect(publish ? web.link('/post/{id}', { id: post.id }) : '/editor', 303)
}
