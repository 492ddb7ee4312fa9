import type { Handler } from 'rotas'
import { validate } from 'rotas/validate'
import * as z from 'zod'

/** Finds the faults that it is sent. */
const body = z.array(z.tuple([z.string(), z.string()])).superRefine((faults, context) => {
  for (const [field, message] of faults) context.addIssue({ code: 'custom', path: [field], message })
})

export const POST: Handler = validate({ body }, () => 'valid')
