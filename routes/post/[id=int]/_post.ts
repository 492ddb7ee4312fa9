import type { Web } from 'rotas'
import { raw } from 'rotas/html'
import type { Row } from 'rotas/model'
import { markdown } from '../../_markdown.ts'

/** The data for a post's view, with the comment form empty. */
export function postPage({ models }: Web, post: Row<'post'>) {
  return {
    post,
    title: post.title,
    body: raw(markdown(post.body)),
    comments: models.comment.findAllByPostId(post.id, { order: 'id' }),
    form: {},
    errors: {},
  }
}
