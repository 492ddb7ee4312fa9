import type { Handler, Web } from 'rotas'
import { checkPassword, faultOf, tidyName, wantsJson } from 'rotas/internal/people'
import { type Fault, fieldsOf, page, refuse, textOf } from './_form.ts'
import { findPerson, type Person } from './_people.ts'
import { homeOf } from './_settings.ts'
import { startSignIn } from './_sign-ins.ts'
import { admit, attemptOn, forgive } from './_throttle.ts'

export const limits = { body: 64 * 1024, upload: 64 * 1024 }

async function signIn(web: Web, typed: string, password: string): Promise<Person | Fault> {
  if (!typed.trim() || !password) return 'missing'
  const name = tidyName(typed)
  if (!name || faultOf(password) === 'long') return 'wrong'

  const person = await findPerson(web, name)
  const attempt = await attemptOn(web, name, person?.hash)
  if (!(await admit(web, attempt))) return 'throttled'
  const hash = await checkPassword(password, person?.hash)
  return person && hash && (await startSignIn(web, person, hash, forgive(attempt))) ? person : 'wrong'
}

export const GET: Handler = (web) =>
  page(web, web.l.signIn, { name: '', next: web.safeTarget(web.query.next, '') })

export const POST: Handler = async (web) => {
  const fields = await fieldsOf(web)
  const [name, next] = [textOf(fields.name), web.safeTarget(fields.next ?? web.query.next, '')]
  const form = page(web, web.l.signIn, { name, next })
  const outcome = await signIn(web, name, textOf(fields.password))
  if (typeof outcome === 'string') return refuse(web, outcome, form)
  if (wantsJson(web.request)) return Response.json({ id: outcome.id, name: outcome.name })
  return web.redirect(next || homeOf(web), 303)
}
