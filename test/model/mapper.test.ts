import { beforeEach, describe, expect, test } from 'vitest'
import { fill } from '../../src/cosmo/index.ts'
import { mapper, ModelError } from '../../src/model/index.ts'
import { serve } from '../support/worker.ts'

const app = serve({
  'worker.ts': 'export default { fetch: () => new Response() }',
  'migrations/0001.sql': `
    create table sea_ferry (
      id integer primary key, name text not null, seats integer default 12, origin text, active boolean default true,
      notes json, photo blob, created_at datetime, updated_at datetime);
    create table sea_port (code text primary key, "order" integer);`,
})

let ferries
let sea
const names = async (rows) => (await rows).map(({ name }) => name)

beforeEach(async () => {
  await app.db.batch([
    app.db.prepare('delete from sea_ferry'),
    app.db.prepare(`insert into sea_ferry (id, name, seats, origin, active) values
      (1, 'Tern', 40, 'Oban', 1), (2, 'Skua', 12, 'Mull', 0), (3, 'Eider', 85, null, 1)`),
  ])
  sea = mapper({ conn: app.db, tablePrefix: 'sea_' })
  ferries = sea.new('ferry', {
    findLarge() {
      return this.findAll('seats > 50')
    },
    label() {
      return `${this.name} (${this.seats})`
    },
  })
})

describe('finding', () => {
  test('find gives the row, or undefined', async () => {
    expect(await ferries.find(2)).toMatchObject({ name: 'Skua', active: false, notes: null })
    expect((await ferries.find('2')).name).toBe('Skua')
    expect(await ferries.find(9)).toBeUndefined()
    expect(await ferries.find('1 or 1=1')).toBeUndefined()
  })

  test.each([
    ['seats > ? and origin = ?', [20, 'Oban'], ['Tern']],
    ['seats < 20 or origin is null and active = ?', [true], ['Skua', 'Eider']],
    ['not (seats < 20 or origin is null)', [], ['Tern']],
    ['active = ?', [false], ['Skua']],
    ['origin = ?', [null], ['Eider']],
    ['origin not null', [], ['Tern', 'Skua']],
    ['id in ?', [[1, 3]], ['Tern', 'Eider']],
    ['id in ?', [[]], []],
    ['id not in ?', [[]], ['Tern', 'Skua', 'Eider']],
    ['id <> ?', [[1, 3]], ['Skua']],
    ['id in ?', [Array.from({ length: 5000 }, (_, i) => i + 3)], ['Eider']],
    ["name in ('Tern', ?)", ['Skua'], ['Tern', 'Skua']],
    ['name like ? and seats between ? and 50', ['%e%', -1], ['Tern']],
    ['name = ?', ["' or ''='"], []],
    ['seats > id', [], ['Tern', 'Skua', 'Eider']],
  ])('findAll(%j) (%#)', async (condition, args, expected) => {
    expect(await names(ferries.findAll(condition, args, { order: 'id' }))).toEqual(expected)
  })

  test('options order, limit and narrow the rows', async () => {
    const rows = await ferries.findAll({ order: 'seats desc, id', count: 2, offset: 1, fields: ['name'] })
    expect(JSON.stringify(rows)).toBe('[{"name":"Tern"},{"name":"Skua"}]')
    expect((await ferries.findFirst('active = true', { order: 'name' })).name).toBe('Eider')
  })

  test('finders are made from column names', async () => {
    expect((await ferries.findByNameAndSeats('Tern', 40)).id).toBe(1)
    expect(await names(ferries.findAllByOriginOrName('Mull', 'Eider', { order: 'name' }))).toEqual([
      'Eider',
      'Skua',
    ])
    expect(await names(ferries.findAllByOrigin(null))).toEqual(['Eider'])
  })

  test('added functions serve the model and its rows', async () => {
    expect((await ferries.findLarge()).map((row) => row.label())).toEqual(['Eider (85)'])
    expect(await names((await ferries.find(1)).findLarge())).toEqual(['Eider'])
  })

  test.each([
    [() => ferries.findAll('seats > ? nonsense', [1]), /found nonsense at column 11/],
    [() => ferries.findAll('id = 1; drop table sea_ferry'), /found ;/],
    [() => ferries.findAll('sets > ?', [1]), /no column "sets"/],
    [() => ferries.findAll('origin = ?', [undefined]), /origin is undefined/],
    [() => ferries.findAll('origin = ?'), /takes 1 value/],
    [() => ferries.findAll('origin = ?', 'Oban'), /A finder takes/],
    [() => ferries.findAll(undefined, [1]), /A finder takes/],
    [() => ferries.findAll(''), /expected a column/],
    [() => ferries.findAll({ origin: 'Oban' }), /origin is not an option/],
    [() => ferries.findAll({ order: 'id; drop table x' }), /not a list of columns/],
    [() => ferries.findAll({ count: -1 }), /whole number/],
    [() => ferries.findByColour('red'), /no column for "Colour"/],
    [() => ferries.findByName(), /takes 1 value/],
    [() => ferries.find(undefined), /undefined/],
    [() => sea.new('post').find(1), /model post needs a table called sea_post/],
  ])('a filter is never dropped: %s', async (query, message) => {
    const error = await query().catch((thrown) => thrown)
    expect(error).toBeInstanceOf(ModelError)
    expect(error.message).toMatch(message)
  })
})

describe('saving', () => {
  test('a new row gets its id, defaults and times', async () => {
    const row = await ferries.new({ name: 'Gannet' }).save()
    expect(row).toMatchObject({ id: 4, seats: 12, active: true, created_at: expect.any(Date) })
    expect((await ferries.find(4)).toJSON()).toEqual(row.toJSON())
  })

  test('values come back as they went in', async () => {
    const values = {
      name: '42',
      active: false,
      notes: { a: [1] },
      photo: Uint8Array.of(0, 255),
      created_at: new Date('2020-02-29T01:02:03.004Z'),
    }
    const { id } = await ferries.new({ ...values, name: 42 }).save()
    expect(await ferries.find(id)).toMatchObject(values)
  })

  test('only what changed is written', async () => {
    const [a, b] = [await ferries.find(1), await ferries.findFirst('id = 1', { fields: ['id', 'seats'] })]
    a.name = 'Arctic Tern'
    b.seats = 41
    await a.save()
    await b.save()
    expect(await ferries.find(1)).toMatchObject({ name: 'Arctic Tern', seats: 41, origin: 'Oban' })
  })

  test('a row serialises as its columns alone', async () => {
    const row = await ferries.findFirst({ fields: ['id'] })
    row.extra = 1
    expect(JSON.stringify(row)).toBe('{"id":1}')
  })

  test('delete removes the row, and a stale copy cannot be saved', async () => {
    const [row, stale] = [await ferries.find(1), await ferries.find(1)]
    await row.delete()
    expect(row.id).toBeUndefined()
    expect(await names(ferries.findAll())).toEqual(['Skua', 'Eider'])
    stale.seats = 1
    await expect(stale.save()).rejects.toThrow(/has been deleted/)
  })

  test('a new row with a natural key never replaces an existing one', async () => {
    const ports = sea.new('port')
    await ports.new({ code: 'OBA', order: 1 }).save()
    await expect(ports.new({ code: 'OBA', order: 2 }).save()).rejects.toThrow(/unique/i)
    expect((await ports.find('OBA')).order).toBe(1)
  })

  test('an unknown column or a wrong value is refused', async () => {
    await expect(ferries.new({ nmae: 'x' }).save()).rejects.toThrow(/no column "nmae"/)
    await expect(ferries.new({ name: 'x', seats: 'many' }).save()).rejects.toThrow(/seats takes a number/)
  })

  test('a template can call a row method, but not delete', async () => {
    const data = { delete: 'Remove', rows: await ferries.findAll({ count: 1 }) }
    expect(fill('$rows[[$label: $delete]]', data)).toBe('Tern (40): Remove')
  })
})
