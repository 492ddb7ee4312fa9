import { describe, expect, test } from 'vitest'
import { readApp } from '../../src/build/app.ts'
import { writeApp } from '../support/files.ts'
import { serve } from '../support/worker.ts'

const ROUTE = { 'routes/index.ts': "export const GET = () => ''" }
const read = (files) => readApp(writeApp({ ...ROUTE, ...files }))

const FIRST = `
  create table users (id integer primary key, age text);
  create table posts (id integer primary key, user_id integer references Users on delete cascade);`
const REBUILD = `create table users_new (id integer primary key, age integer);
insert into users_new select * from users;
drop table users;
alter table users_new rename to users;`
const keeping = (table, sql) =>
  `create table ${table}_kept as select * from ${table};\n${sql}\ninsert into ${table} select * from ${table}_kept; drop table ${table}_kept;`
const REBUILD_POSTS = `create table p2 (id integer primary key, user_id integer references users on delete cascade);
  insert into p2 select * from posts; drop table posts; alter table p2 rename to posts;`
const after = (first, second) => read({ 'migrations/1.sql': first, 'migrations/2.sql': second })

describe('a cascade', () => {
  test('stops the build at the statement, with the ways out', () => {
    expect(() => after(FIRST, REBUILD)).toThrow(
      /^migrations\/2.sql:3:1: removing or replacing the rows of users would also delete the rows of posts .*create table posts_kept as.*-- rotas: allow cascade/,
    )
  })

  test.each([
    ['foreign keys are "off"', `PRAGMA foreign_keys=OFF;\n${REBUILD}\nPRAGMA foreign_keys=ON;`],
    ['they are deferred', `pragma defer_foreign_keys = on;\n${REBUILD}`],
    ['the name is quoted', 'DROP /* it */ TABLE IF EXISTS main.`USERS`;'],
    [
      'the table is renamed first',
      'alter table users rename to old; create table users (id integer primary key); drop table "old"',
    ],
    ['its rows are all deleted', 'delete from users;'],
    ['its rows are deleted and returned', 'delete from users as u returning id;'],
    ['its rows are replaced', 'insert or replace into users select * from users;'],
    ['a row of it is replaced', 'replace into users (id) values (1);'],
    ['the children are copied too late', `${REBUILD}\n${REBUILD_POSTS}`],
    ['the copy of the children cascades too', `${REBUILD_POSTS}\n${REBUILD}`],
    ['the copy is never put back', `create table posts_kept as select * from posts;\n${REBUILD}`],
    ['something else is put back', `${REBUILD}\ninsert into posts (id) values (1);`],
    ['another statement is the one allowed', `-- rotas: allow cascade\n${REBUILD}`],
  ])('is found when %s', (_, second) => {
    expect(() => after(FIRST, second)).toThrow(/would also delete the rows of (?:posts|p2)/)
  })

  test('is followed to grandchildren, to SET NULL and to a table that refers to itself', () => {
    const likes = `${FIRST} create table likes (post_id references posts on delete cascade);`
    expect(() => after(likes, keeping('posts', REBUILD))).toThrow('the rows of likes')
    expect(after(likes, keeping('likes', keeping('posts', REBUILD))).database.models).toHaveLength(3)
    expect(() => after(FIRST.replace('cascade', 'set null'), REBUILD)).toThrow(
      'clear the references in posts',
    )
    const tree = (name) =>
      `create table ${name} (id integer primary key, up references tree on delete cascade);`
    expect(() =>
      after(
        tree('tree'),
        `${tree('t2')} insert into t2 select * from tree; drop table tree; alter table t2 rename to tree;`,
      ),
    ).toThrow('the rows of t2')
  })

  test.each([
    ['it is allowed', FIRST, REBUILD.replace('drop', '-- rotas: allow cascade\ndrop')],
    ['the children go as well', FIRST, 'drop table users; drop table posts;'],
    ['the child is the one rebuilt', FIRST, REBUILD_POSTS],
    ['the tables are new and empty', '', `${FIRST}\n${REBUILD}`],
    ['the key does not cascade', FIRST.replace('on delete cascade', ''), REBUILD],
    ['only some rows are deleted', FIRST, 'delete from users where id = 1;'],
    [
      'it is only mentioned',
      FIRST,
      "-- drop table users;\ninsert into users (age) values ('; drop table users;');",
    ],
    [
      'cleared references are put back',
      FIRST.replace('cascade', 'set null'),
      `create table kept as select * from posts;\n${REBUILD}\nupdate posts set user_id = kept.user_id from kept where kept.id = posts.id;`,
    ],
  ])('does not stop the build when %s', (_, first, second) => {
    expect(after(first, second).warnings).toEqual([])
  })
})

describe.each([
  ['as the error advises', keeping('posts', REBUILD), [[7, 1]]],
  ['with the cascade allowed', REBUILD.replace('drop', '-- rotas: allow cascade\ndrop'), []],
])('a table that is rebuilt %s', (_, second, posts) => {
  const app = serve({
    ...ROUTE,
    'migrations/1.sql': `${FIRST} insert into users values (1, '30'); insert into posts values (7, 1);`,
    'migrations/2.sql': `pragma defer_foreign_keys = on;\n${second}`,
  })

  test(`leaves ${posts.length} post(s) on D1`, async () => {
    expect(await app.db.prepare('select * from posts').raw()).toEqual(posts)
    expect(await app.db.prepare('select * from users').raw()).toEqual([[1, 30]])
  })
})

test("a dump's transaction is passed over, and foreign keys can be deferred", () => {
  const dump = `PRAGMA defer_foreign_keys=TRUE;\nBEGIN TRANSACTION;${FIRST} insert into posts values (1, 1); insert into users (id) values (1);\nCOMMIT;`
  expect(after(dump, '').database.models.map(({ name }) => name)).toEqual(['posts', 'users'])
})

test('long statements are read whole', () => {
  const long = `insert into users (age) values ('${'; é'.repeat(9000)}');\n`
  expect(() => after(FIRST, `${long}${long}select${' '.repeat(3000)}nope;`)).toThrow(
    '2.sql:3:1: no such column: nope',
  )
})

const settings = (text) => ({ 'rotas.config.ts': `export default { ${text} }` })

test.each([
  [{ 'migrations/2.sql': 'begin;\nselect 1;\ncommit;' }, 'migrations/2.sql:1:1: D1 does not allow this'],
  [
    { 'migrations/2.sql': 'pragma foreign_keys = off;\ninsert into posts values (1, 9);' },
    'migrations/2.sql:2:1: FOREIGN KEY constraint failed',
  ],
  [
    { 'migrations/2.sql': 'pragma defer_foreign_keys = on; insert into posts values (1, 9);' },
    'leaves with no parent',
  ],
  [
    { 'models/users.ts': "export default model('posts')" },
    'models/users.ts:1:1: this file defines the model posts, but users is another model',
  ],
  [{ 'rotas.config.ts': 'export const database = {}' }, 'has no default export'],
  [
    { 'rotas.config.ts': 'export default make()' },
    'rotas.config.ts:1:16: the build reads this without running the file',
  ],
  [settings('databse: {}'), 'rotas.config.ts:1:18: databse is not a setting here; use database'],
  [
    settings('database: { logging: process.env.LOG }'),
    'rotas.config.ts:1:39: the build reads database.logging without running the file; write true or false',
  ],
  [settings('...others'), 'write each as name: value'],
  [settings('database: {}, database: {}'), 'database is set twice'],
  [
    settings("database: { tablePrefix: 'app_' }"),
    'rotas.config.ts:1:30: no table in migrations/ starts with app_',
  ],
  [settings("database: { columns: { user: { age: 'iso' } } }"), 'there is no model user; name posts, users'],
  [
    settings("database: { columns: { users: { born: 'iso' } } }"),
    'rotas.config.ts:1:50: users has no column "born"',
  ],
  [settings("database: { columns: { users: { age: 'unix' } } }"), "write one of 'datetime', 'date', 'iso'"],
])('%j fails the build', (files, message) => {
  expect(() => read({ 'migrations/1.sql': FIRST, ...files })).toThrow(message)
})

test('the settings are read without being run', () => {
  const source =
    "throw new Error('ran')\nconst config: Config = { database: { 'replicas': true } as const }\nexport default config"
  expect(read({ 'rotas.config.ts': source }).database.options.replicas).toBe(true)
})

test('a last statement with no semicolon, which wrangler cannot apply, gets a warning', () => {
  expect(after(FIRST, 'select 1;\nselect 2 -- done').warnings).toMatchObject([
    { file: 'migrations/2.sql', line: 2 },
  ])
})
