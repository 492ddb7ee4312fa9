import type { Handler } from 'rotas'

export const GET: Handler = async (web) => ({ token: web.params.token, user: (await web.user())?.name })
