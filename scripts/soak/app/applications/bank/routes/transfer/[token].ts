import type { Handler } from 'rotas'
import { cache } from 'rotas/cache'
import { atomic, ConflictError, increment } from 'rotas/model'
import { validate } from 'rotas/validate'
import * as z from 'zod'

const body = z.object({ payer: z.int(), payee: z.int(), amount: z.int().positive() })

export const POST: Handler = validate({ body }, async (web, { body: { payer, payee, amount } }) => {
  const { account, entry, transfer } = web.models
  const token = String(web.params.token)
  const moved = web.site ? { south: increment() } : { north: increment() }
  try {
    const made = await atomic((unit) => {
      const row = unit.save(transfer.new({ token, site: web.site, payer, payee, amount }))
      unit.save(entry.new({ transfer_id: row, account_id: payee, amount }))
      unit.updateAll(account, { balance: increment(amount), ...moved }, 'id = ?', [payee])
      // In the middle, so that a refusal has writes to undo.
      unit.guard(account, 'id = ? and balance >= ?', [payer, amount])
      unit.save(entry.new({ transfer_id: row, account_id: payer, amount: -amount }))
      unit.updateAll(account, { balance: increment(-amount), ...moved }, 'id = ?', [payer])
      return row
    })
    await cache.invalidate(web, `account:${payer}`, `account:${payee}`)
    return { id: made.id, token: made.token }
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error
    return Response.json({ token }, { status: 409 })
  }
})
