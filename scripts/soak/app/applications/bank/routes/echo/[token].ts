import type { Handler } from 'rotas'

export const GET: Handler = ({ site, params, query }) => ({ site, token: params.token, q: query.q })
