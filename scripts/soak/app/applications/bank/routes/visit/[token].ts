import type { Handler } from 'rotas'

export const GET: Handler = async (web) => {
  const was = await web.signedCookie('visitor')
  web.setCookie('visitor', String(web.params.token), { signed: true })
  return { token: web.params.token, was: was ?? null }
}
