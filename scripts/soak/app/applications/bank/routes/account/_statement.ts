import type { Web } from 'rotas'

export async function statement(web: Web): Promise<object> {
  const visitor = (await web.signedCookie('visitor')) ?? 'nobody'
  const account = web.models.account.find(Number(web.params.id))
  return {
    token: web.params.token,
    visitor,
    account,
    column: web.site ? 'south' : 'north',
    filler: '.'.repeat(Number(web.query.fill ?? 0)),
  }
}
