import type { Handler } from 'rotas'
import { wantsJson } from 'rotas/internal/people'
import { fieldsOf, page } from './_form.ts'
import identify from './_identity.ts'
import { sitePath } from './_settings.ts'
import { endSignIn } from './_sign-ins.ts'

/** Only the form: a link, or an image on another site, must not sign anyone out. */
export const GET: Handler = async (web) => {
  const user = await identify(web)
  return user ? page(web, web.l.signOut, { name: user.name }) : web.redirect(web.link('/sign-in'))
}

export const POST: Handler = async (web) => {
  const { everywhere, next = web.query.next } = await fieldsOf(web)
  await endSignIn(web, typeof everywhere !== 'object' && /^(?:true|on|yes|1)$/.test(String(everywhere)))
  if (wantsJson(web.request)) return new Response(null, { status: 204 })
  return web.redirect(web.safeTarget(next, sitePath(web, '/')), 303)
}
