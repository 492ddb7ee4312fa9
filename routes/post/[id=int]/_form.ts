import * as v from 'valibot'
import { text } from '../../_text.ts'

const isWebsite = (url: string): boolean => /^https?:\/\//i.test(url) && URL.canParse(url)

export const commentForm = v.object(
  {
    comment: v.pipe(text(4000), v.nonEmpty('Write a comment first.')),
    author: v.optional(text(80)),
    email: v.optional(v.pipe(text(254), v.regex(/^[^\s@]+@[^\s@]+$/, 'This is not an email address.'))),
    url: v.optional(
      v.pipe(text(300), v.check(isWebsite, 'Give an address that starts with https:// or http://.')),
    ),
  },
  'Write a comment first.',
)
