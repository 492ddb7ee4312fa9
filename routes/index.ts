import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { LIST } from './_caching.ts'

export const path = ['/', '/index']

export const GET: Handler<'/'> = cache((web) => ({ posts: web.models.post.findRecent(7) }), LIST)
