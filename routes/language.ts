import type { Handler } from 'rotas'

export const POST: Handler<'/language'> = async (web) => {
  const { language, next } = await web.input()
  web.setLanguage(language)
  return web.redirect(web.safeTarget(next), 303)
}
