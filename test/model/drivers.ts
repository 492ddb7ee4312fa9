import { afterAll, beforeAll, beforeEach, describe } from 'vitest'
import { d1 } from '../../src/model/drivers/d1.ts'
import { gateway } from '../../src/model/drivers/gateway/index.ts'
import { sqlite } from '../../src/model/drivers/sqlite/index.ts'
import { mapper } from '../../src/model/index.ts'
import { SECRET, serveGateway } from '../support/gateway.ts'
import { serve } from '../support/worker.ts'

/** Each gives a function that returns a driver on a fresh database. A new driver needs only a line here. */
const DRIVERS = {
  'the D1 binding'() {
    const app = serve({ 'worker.ts': 'export default { fetch: () => new Response() }' })
    return () => d1(app.db)
  },
  'the gateway'() {
    const app = serveGateway()
    return () => gateway({ url: app.url, secret: SECRET, timeout: 120_000 })
  },
  'node:sqlite'() {
    let driver
    afterAll(() => driver?.close())
    return () => (driver ??= sqlite(':memory:'))
  },
}

/** Runs a block of tests on every driver. `schema` is run once, and `seed` before each test. */
export function onEveryDriver({ schema, seed = [] }, tests) {
  describe.each(Object.keys(DRIVERS))('on %s', (name) => {
    const connect = DRIVERS[name]()
    const runAll = (list) => connect().run(list.map((sql) => ({ sql, params: [] })))
    const db = {
      /** The statements of each round trip since the test began. */
      trips: [],
      /** Called around each round trip, to inject a fault. */
      around: undefined,
      driver: {
        run(statements) {
          db.trips.push(statements)
          const send = () => connect().run(statements)
          return db.around ? db.around(send, statements) : send()
        },
      },
      /** Plain SQL, with no mapper and no trip counted. Gives rows as arrays. */
      rows: async (sql, ...params) => (await connect().run([{ sql, params }]))[0].rows,
      column: async (sql, ...params) => (await db.rows(sql, ...params)).map(([value]) => value),
      /** A model whose table has been read already, as in a built app. */
      async model(table, methods, from = db.mapper) {
        const model = from.new(table, methods)
        await model.describe()
        db.trips = []
        return model
      },
      mapper: undefined,
    }
    beforeAll(() => runAll(schema))
    beforeEach(async () => {
      if (seed.length > 0) await runAll(seed)
      Object.assign(db, { trips: [], around: undefined, mapper: mapper({ conn: db.driver }) })
    })
    tests(db)
  })
}

/** What a call throws, at once or later. */
export async function thrownBy(call) {
  try {
    await call()
  } catch (error) {
    return error
  }
  throw new Error('It did not throw')
}
