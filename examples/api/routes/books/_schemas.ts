import * as z from 'zod'

const fields = z.object({
  title: z.string().trim().min(1).max(200),
  author: z.string().trim().min(1).max(100),
  year: z.int().min(1450).max(2100).nullable(),
  in_print: z.boolean(),
})

// A schema with an id is shared in the OpenAPI document, under that name.
export const Book = fields.extend({ id: z.int() }).meta({ id: 'Book' })
export const NewBook = fields.partial({ year: true, in_print: true }).meta({ id: 'NewBook' })
export const BookChanges = fields.partial().meta({ id: 'BookChanges' })
