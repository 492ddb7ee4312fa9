import type { Handler } from 'rotas'
import { dayOf } from './_dates.ts'

export const path = ['/', '/index']

export const GET: Handler<'/'> = (web) => ({ posts: web.models.post.findRecent(7), dayOf })
