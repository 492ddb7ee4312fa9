import type { Handler, User, Web } from 'rotas'
import { checkPassword, faultOf, hashPassword, wantsJson } from 'rotas/internal/people'
import { type Fault, fieldsOf, page, refuse, textOf } from './_form.ts'
import identify from './_identity.ts'
import { findPerson } from './_people.ts'
import { endOthers, startSignIn } from './_sign-ins.ts'
import { admit, forgive, ownAttempt } from './_throttle.ts'

export const locks = ['Guest']
export const limits = { body: 64 * 1024, upload: 64 * 1024 }

async function change(web: Web, user: User, current: string, password: string): Promise<Fault | undefined> {
  const fault = faultOf(password)
  if (fault) return fault
  if (!current || faultOf(current) === 'long') return 'wrongCurrent'

  // Whoever has taken a cookie must not be free to guess the password with it.
  const attempt = await ownAttempt(web, `user ${user.id}`)
  if (!(await admit(web, attempt))) return 'throttled'
  const person = await findPerson(web, user.name!)
  if (person?.id !== user.id || !(await checkPassword(current, person.hash))) return 'wrongCurrent'
  const hash = await hashPassword(password)
  return (await startSignIn(web, person, hash, forgive(attempt), endOthers(person, hash)))
    ? undefined
    : 'wrongCurrent'
}

// Not web.user(): a site with a source of its own may have users who are not in these tables.

export const GET: Handler = async (web) => {
  const user = await identify(web)
  return user
    ? page(web, web.l.changePassword, { name: user.name, isChanged: 'changed' in web.query })
    : web.notFound()
}

export const POST: Handler = async (web) => {
  const user = await identify(web)
  if (!user) return web.notFound()
  const { current, password } = await fieldsOf(web)
  const fault = await change(web, user, textOf(current), textOf(password))
  if (fault) return refuse(web, fault, page(web, web.l.changePassword, { name: user.name }))
  if (wantsJson(web.request)) return new Response(null, { status: 204 })
  return web.redirect(`${web.link('/password')}?changed`, 303)
}
