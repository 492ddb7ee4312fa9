import type { Web } from 'rotas'
import * as v from 'valibot'
import { text } from '../../_text.ts'

const isWebsite = (url: string): boolean => /^https?:\/\//i.test(url) && URL.canParse(url)

export const commentForm = ({ l }: Web) =>
  v.object(
    {
      comment: v.pipe(text(l, 4000), v.nonEmpty(l.noComment)),
      author: v.optional(text(l, 80)),
      email: v.optional(v.pipe(text(l, 254), v.regex(/^[^\s@]+@[^\s@]+$/, l.badEmail))),
      url: v.optional(v.pipe(text(l, 300), v.check(isWebsite, l.badWebsite))),
    },
    l.noComment,
  )
