import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { increment, mapper, ModelError, sql } from '../../src/model/index.ts'
import { onEveryDriver, thrownBy } from './drivers.ts'

const WHEN = new Date('2026-03-04T05:06:07Z')
const BIG = 9007199254740993n

const schema = [
  `create table kinds (id integer primary key, whole integer, real real, text text, flag boolean, at datetime,
    day date, data json, bytes blob, anything, big bigint, price decimal(10, 2))`,
  'create table strict (id integer primary key, at any, flag any, data text, big integer) strict',
  `create table theirs (id integer primary key, seen datetime default (unixepoch()), done boolean default 'f',
    iso timestamp default (strftime('%Y-%m-%dT%H:%M:%fZ')), at datetime, flag boolean, label text, created_at integer)`,
  `create table "Order Line" ("Order" integer, "select" text, "Unit Price" real, "a""b" text, "1" text,
    primary key ("select", "Order")) without rowid`,
  `create table odd (id integer primary key, name text, save text, "delete" text, models text, meta text, "then" text,
    "toJSON" text, "constructor" text, "__proto__" text, twice integer as (id * 2))`,
  'create table token (id blob primary key, label text)',
  'create table log (line text)',
  `create table stamped (created_at integer default (unixepoch() * 1000), updated_at text default (strftime('%Y-%m-%dT%H:%M:%fZ')))`,
  'create view labels as select id, upper(label) as loud, at from theirs',
]
const seed = ['kinds', 'strict', 'theirs', '"Order Line"', 'odd', 'token', 'log'].map(
  (table) => `delete from ${table}`,
)

onEveryDriver({ schema, seed }, (db) => {
  test('reals of any size are stored and found exactly when they travel as JSON', async () => {
    const kinds = await db.model('kinds')
    const any = fc.double({ noNaN: true, noDefaultInfinity: true })
    const large = fc.double({ min: 2 ** 52, max: 1e22, noNaN: true })
    const sampled = await fc.sample(fc.oneof(any, large, fc.double({ min: 1e-6, max: 1e6, noNaN: true })), {
      seed: 1,
      numRuns: 900,
    })
    const reals = [...new Set([1e18 + 128, -1e18 - 128, 2 ** 63, ...sampled])]
    await db.driver.run(
      reals.map((real) => ({ sql: 'insert into kinds (real) values (?1)', params: [real] })),
    )
    const missed = async (...condition) => (await kinds.findAll(...condition)).map(({ real }) => real)
    expect(await missed('real not in ?', [reals])).toEqual([])
    const others = Array(120).fill('real = ?').join(' or ')
    expect(await kinds.count(others, reals.slice(0, 120).reverse())).toBe(120)
    await db.rows('delete from kinds')
    await kinds.insertAll(reals.map((real) => ({ real, bytes: Uint8Array.of(1) })))
    expect(await db.column('select real from kinds order by id')).toEqual(reals)
  })

  const declared = (columns) =>
    db.model('strict', undefined, mapper({ conn: db.driver, columns: { strict: columns } }))

  describe('values', () => {
    const date = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
    const values = fc.record({
      whole: fc.maxSafeInteger(),
      real: fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      text: fc.string({ unit: 'binary' }),
      flag: fc.boolean(),
      at: date,
      day: date,
      data: fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value))),
      bytes: fc.uint8Array(),
      anything: fc.oneof(fc.string(), fc.integer(), fc.uint8Array(), fc.constant(null)),
    })

    test.each([
      ['save', 40, (kinds, rows) => Promise.all(rows.map((row) => kinds.new(row).save(true)))],
      ['insertAll', 1500, (kinds, rows) => kinds.insertAll(rows)],
    ])('come back as they went in by %s', async (_, numRuns, write) => {
      const kinds = await db.model('kinds')
      const rows = (await fc.sample(values, { seed: 4, numRuns })).map((row, id) => ({ id, ...row }))
      await write(kinds, rows)
      const found = await kinds.findAll({ order: 'id', fields: Object.keys(rows[0]) })
      expect(found.map((row) => row.toJSON())).toEqual(rows)
    })

    test('every day of a leap year and of a century reads as itself', async () => {
      const kinds = await db.model('kinds')
      const dates = ['1900', '2000', '2027'].flatMap((year) =>
        Array.from(
          { length: 500 },
          (_, day) => new Date(Date.UTC(year, 0, day, day % 24, day % 60, day % 59, day % 2 && day)),
        ),
      )
      await kinds.insertAll(dates.map((at) => ({ at })))
      expect((await kinds.findAll({ order: 'id' })).map(({ at }) => at)).toEqual(dates)
    })

    test('are stored as SQLite itself writes them', async () => {
      await (
        await db.model('kinds')
      )
        .new({ at: WHEN, day: new Date('2026-03-04'), flag: true, text: 42 })
        .save()
      expect(await db.rows('select at, day, flag, text from kinds')).toEqual([
        ['2026-03-04 05:06:07', '2026-03-04', 1, '42'],
      ])
    })

    test('a change made inside a date, bytes or JSON is saved', async () => {
      const kinds = await db.model('kinds')
      const row = await kinds.new({ at: WHEN, bytes: Uint8Array.of(1), data: { tags: [] } }).save()
      row.at.setUTCFullYear(2030)
      row.bytes[0] = 2
      row.data.tags.push('a')
      await row.save()
      expect(await db.rows('select at, hex(bytes), data from kinds')).toEqual([
        ['2030-03-04 05:06:07', '02', '{"tags":["a"]}'],
      ])
    })

    test.each([
      [{ whole: 2 ** 53 }, /whole takes a number within/],
      [{ big: BIG }, /big takes a number within.*give the column a format/],
      [{ price: BIG }, /price takes a number within/],
      [{ anything: 2 ** 60 }, /anything takes/],
      [{ real: NaN }, /real takes a finite number/],
      [{ whole: '' }, /whole takes a number/],
      [{ whole: [] }, /which this list is not/],
      [{ at: new Date(NaN) }, /at takes a valid Date/],
      [{ at: new Date(Date.UTC(10_000, 0)) }, /at takes a valid Date of the years 0 to 9999/],
      [{ at: '2026-02-30' }, /at takes a valid Date/],
      [{ at: '04/03/2026' }, /at takes a valid Date/],
      [{ flag: 'maybe' }, /flag takes true or false/],
      [{ text: WHEN }, /this Date is not; to store such values/],
      [{ text: 'a\ud800' }, /half of a surrogate pair/],
      [{ text: 'a'.repeat(2_000_001) }, /2,000,000 bytes/],
      [{ text: 'é'.repeat(1_000_001) }, /2,000,000 bytes/],
      [{ data: { n: 1n } }, /what JSON can hold/],
      [{ bytes: [1, 2] }, /bytes takes bytes/],
    ])('one that would not come back is refused (%#)', async (row, message) => {
      const kinds = await db.model('kinds')
      await expect(kinds.new(row).save()).rejects.toThrow(message)
      await expect(kinds.insertAll([{}, row])).rejects.toThrow(/^In rows\[1\]: /)
      expect(db.trips).toEqual([])
    })
  })

  describe('64-bit integers', () => {
    test.each(['whole', 'big', 'price', 'anything'])('in %s are an error, never rounded', async (column) => {
      await db.rows(`insert into kinds (${column}) values (${BIG})`)
      const kinds = await db.model('kinds')
      await expect(kinds.findAll()).rejects.toThrow(`${column} holds an integer beyond 2^53`)
      await expect(kinds.query(sql`select ${BIG} as n`)).rejects.toThrow('n holds an integer beyond 2^53')
    })

    test('are exact in a column with the format bigint', async () => {
      const strict = await declared({ id: 'bigint', big: 'bigint' })
      const row = await strict.new({ id: BIG, big: -(2n ** 63n) }).save()
      await strict.insertAll([
        { id: BIG + 1n, big: 9 },
        { id: BIG + 2n, big: BIG },
      ])
      expect([row.id, row.big]).toEqual([BIG, -(2n ** 63n)])
      expect((await (await strict.find(BIG + 2n)).increment('big', 2)).big).toBe(BIG + 2n)
      expect(JSON.stringify(await strict.findAll('id in ?', [[BIG + 1n]], { fields: ['id'] }))).toBe(
        '[{"id":"9007199254740994"}]',
      )
      const { next } = await strict.findPage({ count: 1 })
      expect((await strict.findPage({ count: 1, after: next })).rows[0].id).toBe(BIG + 1n)
      await strict.updateAll({ big: increment(BIG) }, 'big = 9')
      expect((await strict.find(String(BIG + 1n))).big).toBe(BIG + 9n)
      await expect(strict.new({ big: 2n ** 63n }).save()).rejects.toThrow(/at most 64 bits/)
    })
  })

  describe('formats', () => {
    test.each([
      ['datetime', '2026-03-04 05:06:07'],
      ['iso', '2026-03-04T05:06:07.000Z'],
      ['epoch', 1772600767],
      ['epoch-ms', 1772600767000],
    ])('a column that is declared %s is written and compared so', async (format, stored) => {
      const strict = await declared({ at: format, flag: 't/f', data: 'json' })
      await strict.insertAll([
        { at: WHEN, flag: true, data: [1] },
        { at: new Date(1000), flag: false },
      ])
      expect(await db.rows('select at, flag, data from strict where id = 1')).toEqual([[stored, 't', '[1]']])
      expect(await strict.findAll('at > ? and flag = ?', [new Date(+WHEN - 1), true])).toMatchObject([
        { at: WHEN, flag: true, data: [1] },
      ])
      expect((await strict.findFirst({ order: 'at' })).at).toEqual(new Date(1000))
    })

    test.each([
      [{ at: 'unix' }, /unix is no format/],
      [{ data: 'epoch' }, /is text/],
      [{ data: 'bigint' }, /not an integer column/],
      [{ nope: 'iso' }, /no column "nope"/],
    ])('%j is refused', async (columns, message) => {
      await expect(declared(columns)).rejects.toThrow(message)
    })

    test("a new row follows the form of its columns' defaults", async () => {
      await (await db.model('theirs')).new({ seen: WHEN, done: true, iso: WHEN }).save()
      expect(await db.rows('select seen, done, iso, typeof(created_at) from theirs')).toEqual([
        [1772600767, 't', '2026-03-04T05:06:07.000Z', 'integer'],
      ])
    })

    test.each([
      ['2020-01-01T00:00:00Z', '2026-03-04T05:06:07.000Z'],
      [1577836800, 1772600767],
      [1577836800000, 1772600767000],
    ])('a change to %j keeps its form', async (before, after) => {
      await db.rows("insert into theirs (id, at, flag) values (1, ?1, 'f')", before)
      await Object.assign(await (await db.model('theirs')).find(1), { at: WHEN, flag: true }).save()
      expect(await db.rows('select at, flag from theirs')).toEqual([[after, 't']])
    })

    test('so do its times, in columns that are not declared as dates', async () => {
      const row = await (await db.model('stamped')).new().save()
      expect(new Date(row.created_at).toISOString()).toBe(row.updated_at)
    })

    test('a Date can be compared with a text or integer column that holds dates', async () => {
      await db.rows(
        "insert into theirs (label, created_at) values ('2026-03-04T05:06:07Z', 1772600767), ('2026-03-04T05:06:06Z', 1772600766)",
      )
      const theirs = await db.model('theirs')
      expect([
        await theirs.count('label >= ?', [WHEN]),
        await theirs.count('created_at >= ?', [WHEN]),
      ]).toEqual([1, 1])
    })

    test('a date with microseconds is found by the Date that it reads as', async () => {
      await db.rows(
        "insert into theirs (at) values ('2026-03-04 05:06:07.123789'), ('2026-03-04 05:06:07.999900')",
      )
      const theirs = await db.model('theirs')
      for (const { id, at } of await theirs.findAll()) expect((await theirs.findByAt(at)).id).toBe(id)
    })

    test('a value that does not fit is read as it is, and left alone by save', async () => {
      await db.rows("insert into theirs (id, at, flag) values (1, 'soon', 'maybe')")
      const row = await (await db.model('theirs')).find(1)
      await Object.assign(row, { label: 'x' }).save()
      expect(row).toMatchObject({ at: 'soon', flag: 'maybe', label: 'x' })
    })
  })

  describe('tables that others made', () => {
    test('a composite key, with reserved and awkward names', async () => {
      const lines = await db.model('Order Line')
      await lines.insertAll(
        [1, 2].map((Order) => ({ Order, select: 'a', 'Unit Price': Order / 2, 'a"b': 'q', 1: 'one' })),
      )
      const [row, cheap] = await Promise.all([lines.find('a', 2), lines.findByUnitPrice(0.5)])
      expect(row.toJSON()).toEqual({ Order: 2, select: 'a', 'Unit Price': 1, 'a"b': 'q', 1: 'one' })
      await Object.assign(row, { Order: 3 }).save()
      await cheap.delete()
      expect(
        await lines.findAll('"a""b" = ? and ORDER > 0', ['q'], { order: '"Unit Price" desc' }),
      ).toMatchObject([{ Order: 3 }])
      await expect(lines.find('a')).rejects.toThrow(/takes 2 value/)
    })

    test("columns named as a row's or a model's own members", async () => {
      const odd = await db.model('odd')
      const json =
        '{"id":1,"name":null,"save":"s","delete":"d","models":"m","meta":"e","then":"t","toJSON":"j","constructor":"c","__proto__":"p","twice":2}'
      await odd.save(odd.new(JSON.parse(json)), true)
      const row = await odd.find(1)
      expect(JSON.stringify(row)).toBe(json)
      row.save = 'changed'
      await odd.save(row)
      expect(await db.rows('select save, name from odd')).toEqual([['changed', null]])
      await odd.delete(row)
      expect(await odd.count()).toBe(0)
    })

    test('a key of bytes', async () => {
      const tokens = await db.model('token')
      const [a, b] = [Uint8Array.of(0, 1), Uint8Array.of(255)]
      await tokens.insertAll([{ id: a }, { id: b }])
      await Object.assign(await tokens.find(b), { label: 'b' }).save()
      expect(await tokens.findAllById([b, Uint8Array.of(9)])).toMatchObject([{ id: b, label: 'b' }])
      const { next } = await tokens.findPage({ count: 1 })
      expect((await tokens.findPage({ count: 1, after: next })).rows[0].id).toEqual(b)
    })

    test('a view can be read, and says that it cannot be written', async () => {
      await db.rows("insert into theirs (id, label, at) values (1, 'a', 1772600767)")
      const row = await (await db.model('labels')).find(1)
      expect(row.toJSON()).toEqual({ id: 1, loud: 'A', at: WHEN })
      const error = await thrownBy(() => Object.assign(row, { loud: 'B' }).save())
      expect([error instanceof ModelError, error.message]).toEqual([
        true,
        expect.stringContaining('is a view'),
      ])
    })

    test('a table with no key takes rows, and changes by condition', async () => {
      const log = await db.model('log')
      const row = await log.new({ line: 'a' }).save()
      await expect(row.delete()).rejects.toThrow(/no primary key; change its rows with/)
      expect(await log.deleteAll('line = ?', ['a'])).toBe(1)
    })

    test('meta describes the table, and cannot be changed', async () => {
      const tokens = await db.model('token')
      tokens.meta.columns.pop()
      expect([tokens.name, tokens.tableName, tokens.meta]).toEqual([
        'token',
        'token',
        {
          columns: [
            { name: 'id', type: 'blob', nullable: false },
            { name: 'label', type: 'text', nullable: true },
          ],
          key: ['id'],
        },
      ])
    })
  })
})
