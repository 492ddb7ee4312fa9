import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { onEveryDriver } from './drivers.ts'

// Each generated condition is written twice: for the mapper, over `given`, and as plain SQL over `plain`.
// The two tables hold the same rows, but the dates and booleans in `given` are in every form.
const HOUR = 3_600_000
const START = Date.UTC(2026, 0, 30)
const WORDS = ['', 'a', 'A', 'ab', "o'k", '100%', 'a_b', 'é', '?', '7']
const FORMS = [
  (time) => `'${new Date(time).toISOString()}'`,
  (time) => `'${new Date(time).toISOString().replace('T', ' ').slice(0, 19)}'`,
  (time) => `'${new Date(time + 14 * HOUR).toISOString().slice(0, 19)}+14:00'`,
  (time) => `'${new Date(time - 11.5 * HOUR).toISOString().slice(0, 16)}-11:30'`,
  (time) => time / 1000,
  (time) => time,
]

const literal = (value) =>
  typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value === null ? null : +value)
const VALUES = {
  n: fc.integer({ min: -3, max: 3 }),
  m: fc.integer({ min: -6, max: 6 }).map((half) => half / 2),
  word: fc.constantFrom(...WORDS),
  flag: fc.boolean(),
  at: fc.integer({ min: 0, max: 40 }).map((step) => new Date(START + step * 7 * HOUR)),
}
const nullable = Object.fromEntries(Object.entries(VALUES).map(([name, value]) => [name, fc.option(value)]))
const ROWS = await fc.sample(fc.record(nullable), { seed: 5, numRuns: 120 })
const insert = (table, flagOf, atOf) =>
  `insert into ${table} (n, m, word, flag, at) values ${ROWS.map(
    ({ n, m, word, flag, at }, i) =>
      `(${[n, m, word].map(literal)}, ${flag === null ? null : flagOf(flag, i)}, ${at && atOf(+at, i)})`,
  )}`

const comparison = fc.constantFrom(...Object.keys(VALUES)).chain((column) => {
  const value = VALUES[column]
  const not = fc.constantFrom('', 'not ')
  return fc.oneof(
    fc
      .tuple(fc.constantFrom('=', '<>', '!=', '<', '<=', '>', '>='), value)
      .map(([op, x]) => [`${column} ${op} ?`, [x], `${column} ${op} ${literal(x)}`]),
    fc
      .tuple(not, fc.array(value, { maxLength: 4 }))
      .map(([no, xs]) => [`${column} ${no}in ?`, [xs], `${column} ${no}in (${xs.map(literal)})`]),
    fc
      .tuple(not, value, value)
      .map(([no, ...xs]) => [`${column} ${no}in (?, ?)`, xs, `${column} ${no}in (${xs.map(literal)})`]),
    fc
      .tuple(not, value, value)
      .map(([no, x, y]) => [
        `${column} ${no}between ? and ?`,
        [x, y],
        `${column} ${no}between ${literal(x)} and ${literal(y)}`,
      ]),
    not.map((no) => [`${column} is ${no}null`, [], `${column} is ${no}null`]),
    fc.constant([`${column} = ?`, [null], `${column} is null`]),
  )
})
const asWritten = fc
  .oneof(
    fc.constantFrom('n < m', 'n = m', 'm >= -1.5', 'flag = true', 'n in (1, m)', '"word" LIKE \'a%\''),
    VALUES.word.map((word) => `word = ${literal(word)}`),
  )
  .map((text) => [text, [], text])
const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 4 },
    comparison,
    asWritten,
    tie('condition').map(([text, args, plain]) => [`not ${text}`, args, `not ${plain}`]),
    tie('condition').map(([text, args, plain]) => [`(${text})`, args, `(${plain})`]),
    {
      weight: 4,
      arbitrary: fc
        .tuple(tie('condition'), fc.constantFrom(' and ', ' OR '), tie('condition'))
        .map(([a, word, b]) => [a[0] + word + b[0], [...a[1], ...b[1]], a[2] + word + b[2]]),
    },
  ),
}))
const order = fc
  .uniqueArray(
    fc.tuple(
      fc.constantFrom('at', 'at', 'flag', 'n', 'word'),
      fc.constantFrom('', ' desc', ' nulls last', ' desc nulls first'),
    ),
    {
      minLength: 1,
      maxLength: 3,
      selector: ([column]) => column,
    },
  )
  .map((terms) => `${terms.map((term) => term.join(''))}, id`)

onEveryDriver(
  {
    schema: [
      'create table given (id integer primary key, n integer, m real, word text, flag boolean, at datetime)',
      'create index given_by_date on given (at)',
      'create table plain (id integer primary key, n integer, m real, word text, flag integer, at integer)',
      insert(
        'given',
        (flag, i) => literal([+flag, String(flag), String(flag)[0]][i % 3]),
        (time, i) => FORMS[i % 6](time),
      ),
      insert('plain', Number, (time) => time),
    ],
  },
  (db) => {
    const ids = (rows) => rows.map(({ id }) => id)

    test('a condition finds the same rows as plain SQL', async () => {
      const given = await db.model('given')
      const sizes = new Set()
      await fc.assert(
        fc.asyncProperty(condition, async ([text, args, plain]) => {
          const expected = await db.column(`select id from plain where ${plain} order by id`)
          sizes.add(expected.length)
          expect(ids(await given.findAll(text, args, { order: 'id' }))).toEqual(expected)
        }),
        { seed: 1, numRuns: 250 },
      )
      expect(sizes.size).toBeGreaterThan(40)
    })

    test('order, count and offset give the same rows as plain SQL', async () => {
      const given = await db.model('given')
      await fc.assert(
        fc.asyncProperty(
          fc.oneof(comparison, condition),
          order,
          fc.nat(30),
          fc.nat(10),
          async ([text, args, plain], by, count, offset) => {
            expect(ids(await given.findAll(text, args, { order: by, count, offset }))).toEqual(
              await db.column(
                `select id from plain where ${plain} order by ${by} limit ${count} offset ${offset}`,
              ),
            )
          },
        ),
        { seed: 2, numRuns: 120 },
      )
    })

    test('pages, one after another, are the rows of plain SQL', async () => {
      const given = await db.model('given')
      await fc.assert(
        fc.asyncProperty(
          comparison,
          order,
          fc.integer({ min: 7, max: 40 }),
          async ([text, args, plain], by, count) => {
            const expected = await db.column(`select id from plain where ${plain} order by ${by}`)
            const pages = []
            let after
            do {
              const page = await given.findPage(text, args, { order: by, count, after, fields: ['id'] })
              pages.push(ids(page.rows))
              after = page.next
            } while (after && pages.length < 30)
            expect(pages.flat()).toEqual(expected)
            expect(pages).toHaveLength(Math.ceil(expected.length / count) || 1)
          },
        ),
        { seed: 3, numRuns: 50 },
      )
    })

    test('the rows read back alike, whatever their form', async () => {
      const rows = await (await db.model('given')).findAll({ order: 'id' })
      expect(rows.map((row) => row.toJSON())).toEqual(ROWS.map((row, i) => ({ id: i + 1, ...row })))
    })
  },
)
