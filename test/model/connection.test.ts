import { beforeEach, describe, expect, test, vi } from 'vitest'
import { mapper, sql } from '../../src/model/index.ts'
import { onEveryDriver } from './drivers.ts'

const schema = [
  "create table users as select column1 as id, column2 as name from (values (1, 'Ann'), (2, 'Bo'), (3, 'Cy'))",
  'create table posts as select column1 as id, column2 as userId from (values (10, 1), (11, 2), (12, 1))',
]

onEveryDriver({ schema }, (db) => {
  let users, posts
  beforeEach(async () => {
    ;[users, posts] = await Promise.all([db.model('users'), db.model('posts')])
  })

  describe('round trips', () => {
    test('reads that start together, or some microtasks apart, share one', async () => {
      const late = async () => {
        for (let turn = 0; turn < 20; turn++) await turn
        return users.count()
      }
      const [user, list, count] = await Promise.all([users.find(2), posts.findAllByUserId(1), late()])
      expect([user.name, list.map(({ id }) => id), count, db.trips.length]).toEqual(['Bo', [10, 12], 3, 1])
    })

    test('a lone read sets no timer', async () => {
      const timer = vi.spyOn(globalThis, 'setTimeout')
      let timers
      db.around = (send) => {
        timers = timer.mock.calls.length
        timer.mockRestore()
        return send()
      }
      await users.find(1)
      expect(timers).toBe(0)
    })

    test('one failing read among many fails alone', async () => {
      const reads = Array.from({ length: 60 }, (_, i) =>
        i === 31 ? users.query(sql`select * from gone`) : users.count(),
      )
      const settled = await Promise.allSettled(reads)
      expect(settled.filter(({ value }) => value === 3)).toHaveLength(59)
      expect(settled[31].reason.message).toBe(
        'The database has no such table: gone; run "wrangler d1 migrations apply DB" with --local or --remote',
      )
      expect(db.trips.length).toBeLessThan(20)
    })

    test.each([
      ['Network connection lost.', 2, 3, 'fulfilled'],
      ['Network connection lost.', 9, 3, 'rejected'],
      ['D1 DB is overloaded. Too many requests queued.', 9, 1, 'rejected'],
    ])('reads that meet %j %i times take %i trip(s) and are %s', async (message, failures, trips, status) => {
      db.around = (send) =>
        db.trips.length <= failures ? Promise.reject(new Error(`D1_ERROR: ${message}`)) : send()
      expect(await Promise.allSettled([users.count(), posts.count()])).toMatchObject([{ status }, { status }])
      expect(db.trips).toHaveLength(trips)
    })
  })

  describe('a mapper', () => {
    test('rows can be saved after several reads raced to be first', async () => {
      const fresh = db.mapper.new('users')
      const rows = await Promise.all([fresh.find(1, { fields: ['id', 'name'] }), fresh.find(2)])
      await Object.assign(rows[0], { name: 'Anne' }).save()
      expect(db.trips.map((trip) => trip[0].sql.split(' ')[0])).toEqual(['select', 'select', 'update'])
      expect(await db.column('select name from users')).toEqual(['Anne', 'Bo', 'Cy'])
    })

    test('takes its options after it is made, and logs SQL without values', async () => {
      const log = vi.spyOn(console, 'log').mockImplementation(() => {})
      const late = mapper()
      late.tablePrefix = 'u'
      const model = late.new('sers')
      await expect(model.find(1)).rejects.toThrow(/There is no database/)
      late.conn = db.driver
      await model.describe()
      late.logging = true
      await model.findByName('secret')
      expect(log.mock.calls).toEqual([['select * from "users" where "users"."name" = ?1 limit 1;']])
      log.mockRestore()
      const logged = []
      late.logging = ({ params }) => logged.push(params)
      await model.findByName('secret')
      expect(logged).toEqual([['secret']])
    })
  })
})
