import * as fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { sqlite } from '../../src/model/drivers/sqlite/index.ts'
import { Ledger } from '../../src/web/cache/ledger.ts'

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

const step = fc.tuple(
  fc.constantFrom('stamp', 'invalidate', 'renew'),
  fc.nat(2),
  fc.constantFrom('a', 'b', 'c'),
)

test('in whatever order the answers arrive, nothing outlives a later invalidation of its name', async () => {
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 30 }),
    fc.array(fc.nat(), { minLength: 30, maxLength: 30 }),
    async (steps, order) => {
      const database = sqlite(':memory:')
      const held = []
      let isHolding = false
      const run = async (statements) => {
        const results = await database.run(statements)
        if (isHolding) await new Promise((resolve) => held.push(resolve))
        return results
      }
      const ledgers = [0, 1, 2].map(() => new Ledger({ run }))
      for (const ledger of ledgers) await ledger.renew()
      const stamps = []
      const pending = []
      const settle = () => new Promise(setImmediate)
      const release = () => held.splice(order.pop() % held.length, 1)[0]()

      isHolding = true
      for (const [what, who, name] of steps) {
        if (what === 'stamp') stamps.push({ version: ledgers[who].version, names: [name], isOutdated: false })
        else pending.push(what === 'renew' ? ledgers[who].renew() : ledgers[who].invalidate([name]))
        if (what === 'invalidate') for (const stamp of stamps) stamp.isOutdated ||= stamp.names[0] === name
        await settle()
        if (held.length > 2) release()
      }
      isHolding = false
      for (; held.length > 0; await settle()) release()
      await Promise.all(pending)

      for (const ledger of ledgers) {
        await ledger.renew()
        expect(stamps.filter((stamp) => stamp.isOutdated && ledger.holds({ ...stamp }))).toEqual([])
        expect(ledger.holds({ version: ledgers[0].version, names: ['a', 'b', 'c'] })).toBe(true)
      }
      database.close()
    },
  )
  await fc.assert(property, { seed: 6, numRuns: 60 })
})

test('a database that never answers is given up on, and then left alone for a moment', async () => {
  vi.useFakeTimers()
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  let calls = 0
  const ledger = new Ledger({ run: () => new Promise(() => calls++) })
  const renewed = ledger.renew()
  await vi.advanceTimersByTimeAsync(2000)
  expect([await renewed, await ledger.renew(), ledger.isRecent(Date.now()), calls]).toEqual([
    false,
    false,
    false,
    1,
  ])
  expect(logged).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('no answer in 2000 ms'))
})

test('an invalidation is sent again if the connection is lost', async () => {
  const database = sqlite(':memory:')
  const failures = [new Error('D1_ERROR: Network connection lost.')]
  const ledger = new Ledger({
    run: (all) => (failures.length > 0 ? Promise.reject(failures.pop()) : database.run(all)),
  })
  await ledger.invalidate(['a'])
  expect(['a', 'b'].map((name) => ledger.holds({ version: 0, names: [name] }))).toEqual([false, true])
})
