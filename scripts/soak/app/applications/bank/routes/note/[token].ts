import type { Handler } from 'rotas'
import { livr } from 'rotas/livr'
import { readForm } from 'rotas/validate'

const form = livr({ text: ['trim', 'required', { max_length: 200 }] })

export const POST: Handler = async (web) => {
  const token = String(web.params.token)
  const { ok, data } = await readForm(web, form)
  if (!ok) return { token }
  const note = web.models.note.new({ token, site: web.site, text: data.text })
  await note.save()
  return { id: note.id, token: note.token }
}
