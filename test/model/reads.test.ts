import { beforeEach, describe, expect, test } from 'vitest'
import { fill } from '../../src/cosmo/index.ts'
import { belongsTo, hasMany, ModelError, sql } from '../../src/model/index.ts'
import { onEveryDriver, thrownBy } from './drivers.ts'

const LONG = 'the quick brown fox jumps over the lazy dog, and then once more'
const schema = [
  'create table users (id integer primary key, name text, admin boolean)',
  'create table posts (id integer primary key, userId integer references users, title text)',
  'create table note (id integer primary key, posts_id integer, author references users, editor references users)',
  'create table shelf (room text, place integer, primary key (room, place))',
  'create table book (title text, room text, place integer, foreign key (room, place) references shelf)',
  "insert into users values (1, 'Ann', 't'), (2, 'Bo', 0), (3, 'Cy', 0)",
  `insert into posts values (10, 1, '100% Tide'), (11, 2, '1000 waves'), (12, 1, '${LONG}'), (13, null, 'a_b')`,
  'insert into note values (1, 10, 2, 1), (2, 10, 3, null), (3, 12, 2, 3)',
  "insert into shelf values ('a', 1), ('a', 2), ('b', 1), ('b', 2)",
  "insert into book values ('A1', 'a', 1), ('A2', 'a', 2), ('B2', 'b', 2)",
]
const ids = (rows) => rows.map(({ id }) => id)

onEveryDriver({ schema }, (db) => {
  let users, posts, notes
  beforeEach(async () => {
    ;[users, posts, notes] = await Promise.all([
      db.model('users', { posts: hasMany('posts', { order: 'id desc' }), notes: hasMany('note') }),
      db.model('posts', { user: belongsTo('users'), notes: hasMany('note'), title: hasMany('note') }),
      db.model('note', { writer: belongsTo('users', { by: 'author', fields: ['name'] }) }),
    ])
  })

  describe('finders', () => {
    test('count takes a condition or none', async () => {
      expect(
        await Promise.all([posts.count(), posts.count('userId = ?', [1]), posts.count('id in ?', [[]])]),
      ).toEqual([4, 2, 0])
    })

    test('distinct, and offset with no count', async () => {
      const rows = await posts.findAll({ fields: ['userId'], distinct: true, order: 'userId', offset: 1 })
      expect(JSON.stringify(rows)).toBe('[{"userId":1},{"userId":2}]')
    })

    test('a query that is asked again answers for its new values and options', async () => {
      const asked = [[1], [2], [null], [[1, 2]], ['1'], [2]].map((args) =>
        posts.findAll('id > 10 and userId = ?', args, { order: 'id' }),
      )
      expect((await Promise.all(asked)).map(ids)).toEqual([[12], [11], [13], [11, 12], [12], [11]])
      const options = [{ count: 1 }, { count: 2 }, { count: 1, order: 'id desc' }, { count: 1 }]
      expect((await Promise.all(options.map((each) => users.findAll(each)))).map(ids)).toEqual([
        [1],
        [1, 2],
        [3],
        [1],
      ])
      expect(await Promise.all([users.findAllByAdmin(true), users.findAllByAdmin(false)])).toMatchObject([
        { length: 1 },
        { length: 2 },
      ])
      expect([(await users.findFirst('id > 0')).id, (await users.findAll('id > 0')).length]).toEqual([1, 3])
      await expect(posts.findAll('id > 10 and userId = ?', [NaN], { order: 'id' })).rejects.toThrow(
        /takes a number/,
      )
    })

    test('find(null) is a miss', async () => {
      expect(await users.find((await posts.find(13)).userId)).toBeUndefined()
    })

    test.each([
      ['100%', [10]],
      ['_', [13]],
      ['tIDE', [10]],
      [LONG.slice(1, 61), [12]],
      ["'\\", []],
    ])('contains %j is literal', async (term, expected) => {
      expect(ids(await posts.findAll('title contains ?', [term]))).toEqual(expected)
    })

    test.each([
      ['300 placeholders', `id in (${Array(300).fill('?')})`, Array.from({ length: 300 }, (_, i) => i + 12)],
      [
        '300 comparisons',
        Array(300).fill('id = ?').join(' or '),
        Array.from({ length: 300 }, (_, i) => 311 - i),
      ],
      ['a list of over 2 MB', 'id in ?', [Array.from({ length: 400_000 }, (_, i) => 400_011 - i)]],
    ])('a condition can have %s', async (_, condition, args) => {
      expect(ids(await posts.findAll(condition, args, { order: 'id' }))).toEqual([12, 13])
      expect(db.trips).toHaveLength(1)
      expect(Math.max(...db.trips[0][0].params.map((value) => String(value).length))).toBeLessThan(666_666)
    })

    test("a value never reaches the statement's text", async () => {
      for (const value of ['x', "' or 1=1 --", '"; drop table posts; --', '?2'])
        expect(
          await posts.findAll('title = ? or id = ? or title contains ? or title in ?', [
            value,
            value,
            `${value}!`,
            [value],
          ]),
        ).toEqual([])
      expect(new Set(db.trips.map(([statement]) => statement.sql)).size).toBe(1)
    })

    test.each([
      [() => posts.findAll({ order: 'random()' }), /no column/],
      [() => posts.findAll({ order: 'id desc limit 1' }), /not a list of columns/],
      [() => posts.findAll({ order: 'id,' }), /not a list of columns/],
      [() => posts.findAll({ order: ['id'] }), /not a list of columns/],
      [() => posts.findAll({ order: 'id,'.repeat(10_000) }), /not a list of columns/],
      [() => posts.findAll({ fields: ['id, (select name from users)'] }), /no column/],
      [() => posts.findAll({ fields: [{ toString: () => 'id' }] }), /no column/],
      [() => posts.findAll({ fields: '*' }), /fields takes a list/],
      [() => posts.findAll({ count: '1; --' }), /whole number/],
      [() => posts.findAll({ inject: { model: 'users', fields: ['name'] } }), /inject takes/],
      [() => posts.findAll({ inject: { model: {}, fields: ['name'] } }), /takes a model/],
      [() => posts.findAll({ include: ['constructor'] }), /no relation "constructor"; it has user, notes/],
      [() => posts.findAll({ include: ['user.posts.user.posts.user.posts'] }), /at most 5 deep/],
      [() => posts['findByTitle" or 1=1 --']('x'), /no column for/],
      [() => posts.findByTitle({ sql: '1=1' }), /title takes a string/],
      [() => posts.findAll('id in ?', [[1, undefined]]), /undefined/],
      [() => posts.findAll('id > ?', [[1]]), /not a list/],
      [() => posts.findAll('title like ?', [LONG]), /50 bytes; write title contains/],
      [() => posts.findAll(`${'('.repeat(5000)}id = 1`), /levels of nesting/],
      [() => posts.count({ id: 1 }), /id is not an option/],
      [() => posts.findPage({}), /needs a count/],
      [() => posts.findPage({ count: 1, after: 'nonsense' }), /after takes the next/],
      [() => posts.findPage({ count: 1, after: ['a'] }), /after takes the next/],
      [() => posts.query('select 1'), /never a string/],
      [() => posts.query(sql(['select 1'])), /template tag/],
      [() => posts.query(sql`select '${1}'`), /inside quotes/],
      [() => posts.query(sql`select ?`), /not as \?/],
      [() => posts.query(sql`select ${[1]}`), /this list is not/],
      [() => posts.query(sql`select ${undefined}`), /undefined/],
      [() => posts.query(sql`select 1; select 2`), /one statement/],
      [() => posts.query(sql`begin`), /use atomic/],
    ])('%s is refused before anything is sent', async (query, message) => {
      const error = await thrownBy(query)
      expect(error).toBeInstanceOf(ModelError)
      expect(error.message).toMatch(message)
      expect(db.trips).toEqual([])
    })

    test("a page's cursor does not serve another order", async () => {
      const { next } = await posts.findPage({ order: 'id', count: 1 })
      expect(next).toMatch(/^[\w-]+$/)
      await expect(posts.findPage({ order: 'id desc', count: 1, after: next })).rejects.toThrow(/same order/)
    })

    test('no built-in method can be called from a template', async () => {
      const names = [
        'save',
        'delete',
        'increment',
        'deleteAll',
        'updateAll',
        'upsert',
        'insertAll',
        'query',
        'count',
        'findAllById',
      ]
      const data = {
        ...Object.fromEntries(names.map((name) => [name, '-'])),
        both: [posts, await posts.find(10)],
      }
      expect(fill(`$both[[$${names.join('$')}]]`, data)).toBe('-'.repeat(20))
    })
  })

  describe('inject', () => {
    test("adds a parent's columns, with their types, and leaves out rows with no parent", async () => {
      const rows = await posts.findAll('id = 10 or id = 13', {
        inject: { model: users, fields: ['id', 'admin'] },
      })
      expect(JSON.stringify(rows)).toBe(
        '[{"id":10,"userId":1,"title":"100% Tide","users_id":1,"users_admin":true}]',
      )
    })

    test('takes a list of parents', async () => {
      const inject = ['author', 'editor'].map((by) => ({ model: users, fields: ['name'], by }))
      expect(await notes.find(3, { inject })).toMatchObject({ author_name: 'Bo', editor_name: 'Cy' })
    })

    test('follows <parent>_id, or the column in by', async () => {
      expect(await notes.find(3, { inject: { model: posts, fields: ['title'] } })).toMatchObject({
        posts_title: LONG,
      })
      expect(await notes.find(3, { inject: { model: users, fields: ['name'], by: 'editor' } })).toMatchObject(
        { editor_name: 'Cy' },
      )
    })
  })

  describe('relations', () => {
    test('take one round trip for each level', async () => {
      const rows = await posts.findAll({ order: 'id', include: ['user', 'notes.writer'] })
      expect(
        rows.map(({ user, notes: list }) => [user && user.name, list.map(({ writer }) => writer.name)]),
      ).toEqual([
        ['Ann', ['Bo', 'Cy']],
        ['Bo', []],
        ['Ann', ['Bo']],
        [null, []],
      ])
      expect(db.trips.map((trip) => trip.length)).toEqual([1, 2, 1])
    })

    test('are ordered as declared, and are in the JSON only where included', async () => {
      const user = await users.find(1, { include: ['posts'], fields: ['id'] })
      expect(JSON.parse(JSON.stringify(user))).toEqual({
        id: 1,
        posts: [
          { id: 12, userId: 1, title: LONG },
          { id: 10, userId: 1, title: '100% Tide' },
        ],
      })
      expect((await users.find(1)).posts).toBeUndefined()
    })

    test('follow a composite key', async () => {
      const shelves = await db.model('shelf', { books: hasMany('book') })
      const { rows } = await shelves.findPage("not (room = 'a' and place = 2)", {
        count: 9,
        include: ['books'],
      })
      expect(rows.map(({ books }) => books.map(({ title }) => title))).toEqual([['A1'], [], ['B2']])
    })

    test.each([
      [() => users.findAll({ include: ['notes'] }), /several foreign keys to users.*name the column in by/],
      [() => posts.findAll({ include: ['user'], fields: ['id'] }), /needs userId; include it in fields/],
      [() => posts.findAll({ include: ['title'] }), /both a column and a relation/],
    ])('%s says what is missing', async (query, message) => {
      await expect(query()).rejects.toThrow(message)
    })
  })

  describe('raw SQL', () => {
    test('columns of the same name are all there, alone and in a batch', async () => {
      const query = () =>
        posts.query(
          sql`select u.id, p.id, p.title from ${users} u join ${posts} p on p.userId = u.id where p.id = ${10};`,
        )
      const all = [await query(), ...(await Promise.all([query(), query()]))]
      expect(all).toEqual(Array(3).fill([{ id: 1, 'id:1': 10, title: '100% Tide' }]))
      expect(db.trips.map((trip) => trip.length)).toEqual([1, 2])
    })

    test('values keep their types, and pieces nest', async () => {
      const some = sql`id in ${[1, 2]} and id in (${[1, 3]}) -- both`
      const rows = await users.query(
        sql`select admin, ${7} / ${2} as half, ${42} || '' as text, ${new Date(0)} as at from users where ${some} order by id`,
      )
      expect(rows).toEqual([{ admin: true, half: 3, text: '42', at: '1970-01-01 00:00:00' }])
    })

    test('serves as a condition or as an argument', async () => {
      expect(
        ids(await posts.findAll(sql`length(title) > ${20} or id = ${13}`, { order: 'id desc' })),
      ).toEqual([13, 12])
      expect(ids(await users.findAll('id not in ?', [sql`select author from note`]))).toEqual([1])
    })
  })
})
