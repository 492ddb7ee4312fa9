import { cache } from 'rotas/cache'

export const GET = cache((web) => 'x'.repeat(Number(web.query.size)))
