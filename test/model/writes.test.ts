import { beforeEach, describe, expect, test } from 'vitest'
import { ConflictError, ConstraintError, everyRow, increment, sql } from '../../src/model/index.ts'
import { onEveryDriver, thrownBy } from './drivers.ts'

const WIDE = Array.from({ length: 99 }, (_, i) => `c${i}`)
const schema = [
  `create table item (id integer primary key, sku text not null unique, stock integer default 5 check (stock >= 0),
    label text default plain, photo blob, created_at datetime, updated_at datetime,
    constraint short check (length(sku) < 20), unique (label, stock, photo))`,
  'create unique index item_caseless on item (lower(sku))',
  'create table part (id integer primary key, item_id integer references item)',
  'create table audit (line text)',
  "create trigger audited after update on item begin insert into audit values ('a'), ('b'); end",
  `create table wide (id integer primary key, ${WIDE})`,
  'create table seat (id integer primary key, code text, row text, state text, hits integer default 0)',
  `create unique index "a) where b" on seat (code, row) /* ) where */ WHERE state = 'held?' -- so far`,
  "create unique index sold on seat (row, code collate nocase)where(seat.state = 'sold')",
  'create unique index some_skus on item (sku) where stock > 99',
  'create table shrinking (id integer primary key, old text)',
]
const seed = [
  'delete from part',
  'delete from item',
  "insert into item (id, sku, stock, created_at, updated_at) values (1, 'rope', 10, '2020-01-01', '2020-01-01 00:00:00'), (2, 'oar', null, null, null)",
]

onEveryDriver({ schema, seed }, (db) => {
  let items
  beforeEach(async () => {
    items = await db.model('item')
  })
  const stocks = () => db.column('select stock from item order by id')

  describe('a row', () => {
    test('an update refreshes updated_at alone, and a given created_at is kept', async () => {
      const row = await Object.assign(await items.find(1), { stock: 9 }).save()
      expect([row.created_at, row.updated_at > new Date('2021-01-01')]).toEqual([
        new Date('2020-01-01'),
        true,
      ])
      expect((await items.new({ sku: 'x', created_at: new Date(5000) }).save()).created_at).toEqual(
        new Date(5000),
      )
    })

    test('with no change nothing is written, but a deleted row is still noticed', async () => {
      const row = await items.find(1)
      expect((await row.save()).updated_at).toEqual(new Date('2020-01-01'))
      await items.deleteAll('id = 1')
      expect(await thrownBy(() => row.save())).toBeInstanceOf(ConflictError)
      expect(await thrownBy(() => row.increment('stock'))).toBeInstanceOf(ConflictError)
    })

    test('a new row with an id updates or inserts in one trip, unless the insert is forced', async () => {
      expect(await items.new({ id: 1, stock: 3 }).save()).toMatchObject({ sku: 'rope', stock: 3 })
      expect(await items.new({ id: 7, sku: 'sail' }).save()).toMatchObject({ id: 7, stock: 5 })
      expect(db.trips).toHaveLength(2)
      await expect(items.new({ id: 1, sku: 'other' }).save(true)).rejects.toMatchObject({
        kind: 'unique',
        columns: ['id'],
      })
    })

    test('two saves at once insert it once, and a change made meanwhile is not lost', async () => {
      const row = items.new({ sku: 'sail' })
      const first = row.save()
      row.stock = 77
      await Promise.all([first, row.save()])
      expect(await stocks()).toEqual([10, null, 77])
    })

    test('concurrent increments all count, and leave other changes unsaved', async () => {
      const copies = await Promise.all(Array.from({ length: 20 }, () => items.find(1)))
      copies[0].label = 'mine'
      await Promise.all(copies.map((row) => row.increment('stock', 2)))
      expect(await db.rows('select stock, label from item where id = 1')).toEqual([[50, 'plain']])
      await copies[0].save()
      expect(await db.rows('select stock, label from item where id = 1')).toEqual([[50, 'mine']])
    })

    test('a saved row can stand for its key', async () => {
      const parts = await db.model('part')
      const part = await parts.new({ item_id: await items.find(2) }).save()
      expect(part.item_id).toBe(2)
      await expect(parts.new({ item_id: items.new({ sku: 'x' }) }).save()).rejects.toThrow(/no key yet/)
      await expect(parts.new({ item_id: part }).save()).rejects.toThrow(
        /refers to item, but was given a row of part/,
      )
    })

    test('all 100 columns can be written at once', async () => {
      const wide = await db.model('wide')
      const values = (lead) =>
        Object.fromEntries(WIDE.map((name, i) => [name, i === 98 ? Uint8Array.of(lead) : lead + i]))
      const row = await wide.new({ id: 1, ...values(1) }).save()
      await Object.assign(row, { id: 2, ...values(2) }).save()
      expect((await wide.find(2)).toJSON()).toEqual({ id: 2, ...values(2) })
    })

    test('a read that was started before a write is sent before it', async () => {
      await Promise.all([items.count(), items.deleteAll(everyRow)])
      expect(db.trips.map(([{ sql: text }]) => text.split(' ')[0])).toEqual(['select', 'delete'])
    })
  })

  describe('by condition', () => {
    test("updateAll and deleteAll count rows, and not their triggers' work", async () => {
      expect(await items.updateAll({ stock: increment(-1), label: sql`upper(sku)` }, 'stock > ?', [0])).toBe(
        1,
      )
      expect(await items.updateAll({ stock: increment() }, everyRow)).toBe(2)
      expect(await db.rows("select stock, label, updated_at > '2021-01-01' from item order by id")).toEqual([
        [10, 'ROPE', 1],
        [1, 'plain', 1],
      ])
      expect([await items.deleteAll('id in ?', [[]]), await items.deleteAll(everyRow)]).toEqual([0, 2])
    })

    test.each([
      [() => items.deleteAll(), /pass everyRow/],
      [() => items.deleteAll(undefined), /pass everyRow/],
      [() => items.deleteAll({ everyRow: true }), /pass everyRow/],
      [() => items.deleteAll(''), /expected a column/],
      [() => items.deleteAll('id = ?', [undefined]), /undefined/],
      [() => items.deleteAll('id > 0', { count: 1 }), /count is not an option/],
      [() => items.updateAll({ stock: 0 }), /pass everyRow/],
      [() => items.updateAll({}, everyRow), /no column to set/],
      [() => items.updateAll({ 'stock = 0, sku': 'x' }, everyRow), /no column/],
      [() => items.updateAll({ stock: { by: 1 } }, everyRow), /stock takes a number/],
      [() => items.updateAll({ sku: increment() }, everyRow), /cannot be incremented/],
      [() => items.upsert({ sku: 'x' }), /needs a value for that/],
      [() => items.insertAll({ sku: 'x' }), /takes a list/],
      [() => items.insertAll([{ sku: 'x' }, null]), /In rows\[1\]/],
      [() => items.insertAll([{ sku: 'x' }, { skew: 'y' }]), /In rows\[1\]: item has no column "skew"/],
    ])('%s is refused', async (write, message) => {
      await expect(write()).rejects.toThrow(message)
      expect(db.trips).toEqual([])
    })

    test('upsert finds a row by a partial unique index, among the rows that it covers', async () => {
      const seats = await db.model('seat')
      for (const state of ['gone', 'held?', 'sold', 'gone', 'held?', 'sold'])
        await seats.upsert({ code: 'a', row: 'b', state, hits: increment() }, { on: ['row', 'code'] })
      expect(await db.column('select state || hits from seat order by id')).toEqual([
        'gone1',
        'held?2',
        'sold2',
        'gone1',
      ])
      await expect(seats.upsert({ code: 'a' }, { on: 'code' })).rejects.toThrow(
        /^upsert finds a row by a key or a unique index/,
      )
    })

    test('upsert inserts, or updates what it is given', async () => {
      const add = (sku) => items.upsert({ sku, stock: increment(2) }, { on: 'sku' })
      expect(await add('rope')).toMatchObject({ id: 1, stock: 12, created_at: new Date('2020-01-01') })
      expect(await add('sail')).toMatchObject({ id: 3, stock: 2, created_at: expect.any(Date) })
      expect(await items.upsert({ id: 2, sku: 'paddle' })).toMatchObject({ sku: 'paddle', stock: null })
      expect((await items.upsert({ sku: 'rope' }, { on: ['sku'] })).stock).toBe(12)
    })
  })

  describe('insertAll', () => {
    const many = (length, label) => Array.from({ length }, (_, i) => ({ sku: `s${i}`, stock: i, label }))

    test.each([0, 35, 10_000])('stores %i rows in order, in at most one trip', async (length) => {
      expect(await items.insertAll(many(length, 'é'.repeat(200)))).toBe(length)
      expect(
        await db.column('select count(*) from item where stock = id - 3 and created_at is not null'),
      ).toEqual([length])
      expect(db.trips).toHaveLength(Math.min(length, 1))
    })

    test('stores none if the last row fails', async () => {
      await expect(items.insertAll([...many(10_000, 'x'.repeat(200)), { sku: 'rope' }])).rejects.toThrow(
        ConstraintError,
      )
      expect(db.trips[0].length).toBeGreaterThan(1)
      expect(await items.count()).toBe(2)
    })

    test('gives each row the defaults for what it leaves out', async () => {
      await items.insertAll([
        { sku: 'a', label: null },
        { sku: 'b', stock: 0 },
        { sku: 'c', stock: undefined, label: sql`'x' || 1` },
      ])
      expect(await db.rows('select stock, label from item where id > 2')).toEqual([
        [5, null],
        [0, 'plain'],
        [5, 'x1'],
      ])
    })

    test('takes a row too large to travel as JSON', async () => {
      await items.insertAll([
        { sku: 'a' },
        { sku: 'b', photo: new Uint8Array(310_000).fill(7) },
        { sku: 'c' },
      ])
      expect(await db.rows('select sku, length(photo) from item where id > 2')).toEqual([
        ['a', null],
        ['b', 310_000],
        ['c', null],
      ])
    })
  })

  describe('errors', () => {
    test.each([
      ['item', { sku: 'oar', label: 'x' }, { kind: 'unique' }],
      ['item', { sku: 'ROPE' }, { kind: 'unique', constraint: 'item_caseless', columns: [] }],
      ['item', { sku: null }, { kind: 'notNull', table: 'item', columns: ['sku'] }],
      ['item', { sku: 'a', stock: -1 }, { kind: 'check', constraint: 'stock >= 0' }],
      ['item', { sku: 'a'.repeat(20) }, { kind: 'check', constraint: 'short' }],
      ['part', { item_id: 9 }, { kind: 'foreignKey', table: undefined, columns: [] }],
    ])('%s %j breaks a constraint', async (table, values, expected) => {
      const error = await thrownBy(() => db.mapper.new(table).new(values).save())
      expect(error).toBeInstanceOf(ConstraintError)
      expect(error).toMatchObject(expected)
    })

    test('a unique failure names all its columns', async () => {
      const rows = ['a', 'b'].map((sku) => ({ sku, photo: Uint8Array.of(1) }))
      await expect(items.insertAll(rows)).rejects.toMatchObject({
        table: 'item',
        columns: ['label', 'stock', 'photo'],
      })
    })

    test('a missing table or column says how to migrate', async () => {
      const shrinking = await db.model('shrinking')
      await shrinking.new().save()
      await db.rows('alter table shrinking drop column old')
      for (const call of [
        () => shrinking.findAll(),
        () => shrinking.findByOld('x'),
        () => shrinking.new({ old: 'x' }).save(),
        () => db.mapper.new('gone').count(),
      ])
        await expect(call()).rejects.toThrow(/(?:old|gone).*; run "wrangler d1 migrations apply DB"/)
    })

    test.each([
      ['save', () => items.new({ sku: 'sail' }).save()],
      [
        'raw SQL',
        () => items.query(sql`with one as (select 'sail') insert into item (sku) select * from one`),
      ],
    ])('a write by %s whose answer is lost is not repeated', async (_, write) => {
      db.around = (send) => send().then(() => Promise.reject(new Error('D1_ERROR: Network connection lost.')))
      await expect(write()).rejects.toThrow(/may have been made/)
      expect([db.trips.length, await stocks()]).toEqual([1, [10, null, 5]])
    })
  })
})
