import { cache } from 'rotas/cache'
import { statement } from '../../_statement.ts'

/** Answers a failure itself, so that the cache meets an error as a response and not only as an exception. */
export const GET = cache(async (web) => {
  try {
    await web.models.account.count()
  } catch {
    return new Response('Try later', { status: 503 })
  }
  return statement(web)
})
