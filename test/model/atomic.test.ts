import { beforeEach, expect, test } from 'vitest'
import { atomic, ConflictError, ConstraintError, increment, mapper, sql } from '../../src/model/index.ts'
import { onEveryDriver, thrownBy } from './drivers.ts'

const schema = [
  'create table product (id integer primary key, stock integer, version integer default 1)',
  'create table sale (id integer primary key autoincrement, code text unique)',
  'create table line (id integer primary key, sale_id integer references sale, product_id integer, note text)',
  'create table node (id text primary key default (hex(randomblob(8))), parent text references node, name text)',
  'create table event (id integer primary key, name text)',
  "create trigger logged after insert on line begin insert into event (name) values ('line'); end",
]
const seed = [
  ...['line', 'sale', 'node', 'event', 'product'].map((table) => `delete from ${table}`),
  'insert into product (id, stock) values (1, 5)',
]

onEveryDriver({ schema, seed }, (db) => {
  let products, sales, lines
  beforeEach(async () => {
    ;[products, sales, lines] = await Promise.all(['product', 'sale', 'line'].map((table) => db.model(table)))
  })
  const counts = async () =>
    (
      await db.rows(
        'select (select count(*) from sale), (select count(*) from line), (select stock from product)',
      )
    )[0]
  const buy = (amount) =>
    atomic((unit) => {
      const sale = unit.save(sales.new())
      unit.save(lines.new({ sale_id: sale, product_id: 1 }))
      unit.guard(products, 'id = ? and stock >= ?', [1, amount])
      unit.updateAll(products, { stock: increment(-amount) }, 'id = ?', [1])
      return sale
    })

  test("a child that is given a new parent's id, which is not known yet, is refused", async () => {
    const slip = () => atomic((unit) => unit.save(lines.new({ sale_id: unit.save(sales.new()).id })))
    expect((await thrownBy(slip)).message).toContain('give it that row itself')
    expect(await counts()).toEqual([0, 0, 5])
  })

  test('a second insert that breaks UNIQUE leaves neither, and no BEGIN is sent', async () => {
    const rows = [sales.new({ code: 'a' }), sales.new({ code: 'a' })]
    expect(await thrownBy(() => atomic((unit) => rows.forEach((row) => unit.save(row))))).toBeInstanceOf(
      ConstraintError,
    )
    expect(await counts()).toEqual([0, 0, 5])
    expect(db.trips.map((trip) => trip.map((statement) => statement.sql.split(' ')[0]))).toEqual([
      ['insert', 'insert'],
    ])
    rows[1].code = 'b'
    await atomic((unit) => rows.forEach((row) => unit.save(row)))
    expect(await counts()).toEqual([2, 0, 5])
  })

  test('a unit takes one trip, and its rows then have their ids', async () => {
    const sale = await buy(2)
    expect(db.trips).toHaveLength(1)
    expect(await db.column('select sale_id from line')).toEqual([sale.id])
  })

  test('a guard lets through only the buyers that there is stock for', async () => {
    const settled = await Promise.allSettled(Array.from({ length: 12 }, () => buy(2)))
    const refusals = settled.flatMap(({ reason }) => reason ?? [])
    expect(await counts()).toEqual([2, 2, 1])
    expect(refusals.filter((error) => error instanceof ConflictError)).toHaveLength(10)
    expect(refusals[0].message).toBe('No product meets "id = ? and stock >= ?", so nothing was written')
  })

  test('a stale version aborts the unit', async () => {
    const edit = (row, stock) =>
      atomic((unit) => {
        unit.guard(products, 'id = ? and version = ?', [row.id, row.version])
        unit.save(Object.assign(row, { stock, version: row.version + 1 }))
      })
    const [mine, yours] = await Promise.all([products.find(1), products.find(1)])
    await edit(mine, 6)
    await expect(edit(yours, 7)).rejects.toThrow(ConflictError)
    expect(await counts()).toEqual([0, 0, 6])
  })

  test('saving a deleted row aborts the unit', async () => {
    const product = await products.find(1)
    await products.deleteAll('id = 1')
    const work = (unit) => [sales.new(), Object.assign(product, { stock: 1 })].map((row) => unit.save(row))
    await expect(atomic(work)).rejects.toThrow(/has been deleted/)
    expect(await sales.count()).toBe(0)
  })

  test('children find their own parents among many', async () => {
    await atomic((unit) => {
      const [a, b] = ['a', 'b'].map((code) => unit.save(sales.new({ code })))
      unit.save(a)
      unit.insertAll(sales, [{ code: 'x' }, { code: 'y' }])
      unit.save(lines.new({ sale_id: b, note: 'b' }))
      const c = unit.save(sales.new({ code: 'c' }))
      unit.insertAll(
        lines,
        [a, a, c, b].map((sale) => ({ sale_id: sale, note: sale.code })),
      )
      unit.save(lines.new({ note: 'c' }))
      unit.updateAll(lines, { sale_id: c }, 'sale_id is null')
    })
    expect(
      await db.column('select note || code from line join sale on sale.id = sale_id order by line.id'),
    ).toEqual(['bb', 'aa', 'aa', 'cc', 'bb', 'cc'])
  })

  test('a parent can be in the same table, with a key that the database makes up', async () => {
    const nodes = db.mapper.new('node')
    const root = await atomic((unit) => {
      const top = unit.save(nodes.new({ name: 'root' }))
      unit.insertAll(
        nodes,
        Array.from({ length: 3000 }, () => ({ parent: top, name: 'x'.repeat(300) })),
      )
      unit.save(nodes.new({ parent: top }))
      return top
    })
    expect(await nodes.count('parent = ?', [root.id])).toBe(3001)
  })

  test.each([
    ['a delete', (unit) => unit.deleteAll(lines, 'id = 1')],
    ['an upsert', (unit) => unit.upsert(sales, { code: 'x' }, { on: 'code' })],
    ['an id that is given', (unit) => unit.insertAll(sales, [{ id: 5000 }])],
    ['raw SQL', (unit) => unit.query(sales, sql`insert into sale default values`)],
  ])('%s between a parent and its child is refused, but works before them', async (_, step) => {
    const work = (before, between) => (unit) => {
      before?.(unit)
      const sale = unit.save(sales.new({ code: 'parent' }))
      between?.(unit)
      unit.save(lines.new({ sale_id: sale }))
    }
    await expect(atomic(work(undefined, step))).rejects.toThrow(/move that step before the parent/)
    expect(db.trips).toEqual([])
    await atomic(work(step))
    expect(await db.column('select code from line join sale on sale.id = sale_id')).toEqual(['parent'])
  })

  test('a parent whose table a trigger adds to must be given its key', async () => {
    const events = await db.model('event')
    const work = (values) => (unit) => unit.save(lines.new({ product_id: unit.save(events.new(values)) }))
    await expect(atomic(work({}))).rejects.toThrow(/give the row its id yourself/)
    expect((await atomic(work({ id: 40 }))).product_id).toBe(40)
  })

  test('nothing is sent if the work throws, and a finished unit takes no more', async () => {
    let kept
    const work = async (unit) => {
      kept = unit
      unit.save(sales.new())
      throw new Error(`stock is ${(await products.find(1)).stock}`)
    }
    await expect(atomic(work)).rejects.toThrow('stock is 5')
    expect(() => kept.save(sales.new())).toThrow(/This unit is over/)
    expect(await sales.count()).toBe(0)
  })

  test('a unit cannot span databases', async () => {
    const elsewhere = mapper({ conn: { ...db.driver } }).new('sale')
    await expect(atomic((unit) => [unit.save(sales.new()), unit.save(elsewhere.new())])).rejects.toThrow(
      /span databases/,
    )
  })
})
