import type { Handler } from 'rotas'

/** Each request brings a new template, for the compile cache to keep. */
export const GET: Handler = (web) => ({
  token: web.params.token,
  inline: web.pageInline(`<i>${web.query.q} $token</i>`, { token: web.params.token }),
})
