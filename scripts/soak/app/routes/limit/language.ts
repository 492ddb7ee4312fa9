import type { Handler } from 'rotas'

export const GET: Handler = (web) => web.language
