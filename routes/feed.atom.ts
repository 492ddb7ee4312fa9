import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { PUBLIC } from './_caching.ts'
import { markdown } from './_markdown.ts'

export const GET: Handler<'/feed.atom'> = cache(async (web) => {
  const posts = await web.models.post.findInFull(20)
  const { origin } = new URL(web.request.url)
  return { origin, posts, updated: posts[0]?.published_at ?? new Date(0), markdown }
}, PUBLIC)
