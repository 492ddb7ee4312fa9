import type { Handler } from 'rotas'
import { validate } from 'rotas/validate'
import * as z from 'zod'

export const POST: Handler = validate({ body: z.object({ file: z.file() }) }, async (web, { body }) => ({
  token: web.params.token,
  text: await (body.file as File).text(),
}))
