import { cache } from 'rotas/cache'
import { statement } from '../../_statement.ts'

export const GET = cache(statement, { tags: (web) => [`account:${web.params.id}`] })
