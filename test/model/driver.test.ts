import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { onEveryDriver } from './drivers.ts'

const statement = (sql, ...params) => ({ sql, params })

onEveryDriver({ schema: ['create table t (a unique, b)'], seed: ['delete from t'] }, (db) => {
  test.each([1, 2])('%i statement(s) give the values that were bound, under their names', async (count) => {
    const one = statement(
      'select ?2 as b, ?1 as a, ?3 as c, ?4 as d, ?1 as again',
      'é\0😀',
      0.1,
      null,
      Uint8Array.of(0, 255),
    )
    const results = await db.driver.run(Array(count).fill(one))
    expect(results).toHaveLength(count)
    for (const { columns, rows } of results) {
      expect(columns).toEqual(['b', 'a', 'c', 'd', 'again'])
      expect(rows.map((row) => row.with(3, [...row[3]]))).toEqual([[0.1, 'é\0😀', null, [0, 255], 'é\0😀']])
    }
  })

  test('values come back exactly as they went', async () => {
    const edges = [
      '',
      '007',
      '{"bytes":"AA=="}',
      '\ufeffa',
      5e-324,
      Number.MAX_VALUE,
      -(2 ** 53),
      1e18,
      new Uint8Array(),
    ]
    const value = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      fc.uint8Array(),
    )
    const values = [
      ...edges,
      new Uint8Array(100_000).fill(200),
      ...(await fc.sample(value, { seed: 1, numRuns: 150 })),
    ]
    const results = await db.driver.run(values.map((each) => statement('select ?1 as value', each)))
    const read = results.map(({ rows: [[each]] }) => (Array.isArray(each) ? Uint8Array.from(each) : each))
    expect(read).toEqual(values)
  })

  test('statements run in order, and each has its own result', async () => {
    const results = await db.driver.run([
      statement('insert into t (a) values (?1), (?2)', 1, 2),
      statement('select changes()'),
      statement('delete from t where a = 1 returning a'),
      statement('select a from t where a = 1'),
    ])
    expect(results.map(({ rows }) => rows)).toEqual([[], [[2]], [[1]], []])
  })

  test("a failure undoes the statements before it, and carries SQLite's message", async () => {
    const insert = statement('insert into t (a) values (1)')
    await expect(db.driver.run([insert, insert])).rejects.toThrow('UNIQUE constraint failed: t.a')
    expect(await db.rows('select * from t')).toEqual([])
  })
})
