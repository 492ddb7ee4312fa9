// The gateway's limits, which its Worker and its driver each enforce.
import type { Statement } from '../../../dist/model/driver.js'
import { gateway } from '../../../dist/model/drivers/gateway/index.js'
import { SECRET, type Server } from '../server.ts'
import { type Limit, outcome } from './limit.ts'
import { once, sendLarge } from './requests.ts'

const REFUSAL = /at most 16 MiB and 10,000 statements/
const HEADERS = { authorization: `Bearer ${SECRET}`, 'rotas-gateway': '1' }
/** Enough that no value is too large for D1. */
const PARTS = 100

const batchOf = (texts: string[]): Statement[] =>
  texts.map((text) => ({ sql: 'select length(?)', params: [text] }))
const wireOf = (statements: Statement[]): string => JSON.stringify({ statements })

function ofBytes(size: number): Statement[] {
  const room = size - wireOf(batchOf(Array(PARTS).fill(''))).length
  return batchOf(Array.from({ length: PARTS }, (_, i) => 'a'.repeat(Math.floor((room + i) / PARTS))))
}

function isAnswer(results: { rows: unknown[][] }[], batch: Statement[]): boolean {
  return batch.every(({ params }, i) => results[i].rows[0][0] === String(params[0]).length)
}

export function gatewayLimits(server: Server): Limit[] {
  const driver = gateway({ url: server.url.href, secret: SECRET })
  const both = (name: string, most: number, make: (size: number) => Statement[]): Limit[] => {
    const batch = once(make)
    const body = once((size) => Buffer.from(wireOf(batch(size))))
    const atWorker = async (size: number) => {
      const answer = await sendLarge(server, {
        path: '/',
        headers: HEADERS,
        body: body(size),
        isChunked: true,
      })
      const isRight = answer.status === 200 && isAnswer(JSON.parse(answer.text).results, batch(size))
      return outcome(answer, isRight, answer.status === 413 && REFUSAL.test(answer.text))
    }
    const atDriver = async (size: number) => {
      try {
        if (isAnswer(await driver.run(batch(size)), batch(size))) return true
      } catch (error) {
        if (REFUSAL.test(String(error))) return false
        throw error
      }
      throw new Error('got the wrong rows')
    }
    return [
      { name: `gateway: ${name}`, most, attempt: atWorker },
      { name: `gateway's driver: ${name}`, most, attempt: atDriver },
    ]
  }
  return [
    ...both('bytes of a batch', 16 * 2 ** 20, ofBytes),
    ...both('statements', 10_000, (size) => batchOf(Array(size).fill('a'))),
  ]
}
