import { expect, test } from 'vitest'
import { typeErrors } from '../support/files.ts'

const APP = {
  'rotas.config.ts': `import type { Config } from 'rotas'
    export default { database: { columns: { post: { big: 'bigint' } } } } satisfies Config`,
  'migrations/1.sql': `
    create table user (id integer primary key, name text, save text, count integer);
    create table post (id integer primary key, user_id integer not null references user, title text not null,
      live boolean not null default 0, at datetime, big integer, slug text as (lower(title)), created_at datetime not null);
    create table tag (post_id integer references post, word text, primary key (post_id, word)) without rowid;`,
  'models/article.ts': `import { belongsTo, hasMany, model } from 'rotas/model'
    export default model('post', {
      user: belongsTo('user'),
      tags: hasMany('tag'),
      async titles() { return (await this.findAll({ fields: ['title'] })).map((post) => post.shout()) },
      async byAuthor() { return (await this.findAllByLive(true, { include: ['user'] })).map((post) => post.user?.initial()) },
      newest() { return this.findFirst({ order: 'at desc' }) },
      shout() { return this.title.toUpperCase() },
      siblings() { return this.models.post.findAllByUserId(this.user_id) },
    })`,
  'models/user.ts': `import { hasMany, model } from 'rotas/model'
    export default model('user', { posts: hasMany('post'), initial() { return this.name?.[0] ?? this.count ?? 0 } })`,
  'routes/index.ts': 'export const GET = () => ({})',
}

const HEAD = `import { atomic, everyRow, hasMany, increment, mapper, sql, type Models, type Row } from 'rotas/model'
declare const models: Models, db: D1Database, text: string
declare function is<Expected>(): <Actual>(actual: Actual, ...same: 0 extends 1 & Actual ? [never] : [Actual, Expected] extends [Expected, Actual] ? [] : [never]) => void
const { post: posts, user: users, tag: tags } = models
const [post, user] = [(await posts.find(1))!, (await users.find('1'))!]`

const RIGHT = [
  'is<[Date | null, boolean, bigint | null, string]>()([post.at, post.live, post.big, post.title] as [typeof post.at, typeof post.live, typeof post.big, string])',
  'is<string[]>()(await models.article.titles())',
  'is<(string | number | undefined)[]>()(await posts.byAuthor())',
  'is<Row<"post"> | undefined>()(await posts.newest())',
  'is<Row<"post">>()(await posts.new({ user_id: user, title: "a" }).save())',
  'is<string | null>()(user.save); await users.save(user)',
  'is<number>()(await users.count("id > ?", [1]))',
  'await users.find(null); await tags.find(1, "a"); await post.increment("big", 2n)',
  'await posts.findAll({ order: text }); await posts.findAll({ order: `title ${text}` }); await posts.findAll({ order: "at desc nulls last, ID" })',
  'await posts.findAll(sql`id > ${1}`, { count: 1 }); await posts.findAll("id > 1", { offset: 1 })',
  'await posts.findByTitleAndLive("a", true); await posts.findAllByTitleOrTitle("a", ["b"], { count: 1 })',
  'is<Row<"post">[]>()(await posts.findAllByUserIdAndLiveOrAt(1, true, null))',
  'is<string>()((await users.findAll({ include: ["posts.tags"] }))[0].posts[0].tags[0].word)',
  'const whole: Row<"post"> = (await posts.find(1, { include: ["user"] }))!',
  'is<string | null>()((await posts.findAll("id > ?", [1], { inject: { model: users, fields: ["name"] } }))[0].user_name)',
  'is<string | undefined>()((await posts.findPage({ count: 5, after: text, fields: ["id"] })).next)',
  'await posts.updateAll({ big: increment(), title: sql`upper(title)` }, everyRow); await tags.upsert({ post_id: 1, word: "a" })',
  'is<Row<"post">>()(await atomic((unit) => { const made = unit.save(posts.new({ user_id: 1, title: "a" })); unit.insertAll(tags, [{ post_id: made, word: "a" }]); return made }))',
  'const loose = mapper({ conn: db.withSession() }).new("ferry", { stops: hasMany("stop"), big() { return this.findAll("seats > ?", [this.name]) } })',
  'is<unknown>()((await loose.big())[0].seats); await loose.findByAAndB(1, 2); await loose.find(1, { include: ["stops"] }); await loose.new({ a: 1 }).save(); await loose.findAll({ order: "a desc", fields: ["a"] })',
]

const WRONG = [
  'post.titel',
  'post.slug = "a"',
  'post.tags',
  'models.nope',
  'posts.new({ title: "a" })',
  'posts.new({ user_id: 1, title: 1 })',
  'posts.new({ user_id: 1, title: "a", extra: 1 })',
  'posts.new({ user_id: post, title: "a" })',
  'tags.new({ word: "a" })',
  'tags.find(1)',
  'posts.find(undefined)',
  'posts.findAll({ limit: 1 })',
  'posts.findAll({ order: "at desc, titel" })',
  'posts.findAll("id > ?", [1], { order: "titel" })',
  'posts.findAll({ fields: ["titel"] })',
  'void (await posts.findAll({ fields: ["id"] }))[0].title',
  'posts.findAll({ include: ["users"] })',
  'posts.findAll({ include: ["user.tags"] })',
  'void (await posts.findAll({ include: ["user"] }))[0].user.name',
  'posts.findAll({ inject: { model: users, fields: ["title"] } })',
  'posts.findPage({ order: "id" })',
  'posts.findByTitel("a")',
  'posts.findByLive("yes")',
  'posts.findByTitleAndLive(true, "a")',
  'posts.findByTitleAndLive("a")',
  'posts.findAllByUserIdAndLiveOrAt(1, true, "a")',
  'posts.findAllByUserIdAndLiveOrNope(1, true, 1)',
  'posts.deleteAll()',
  'posts.updateAll({ title: increment() }, everyRow)',
  'posts.insertAll([{ title: "a" }])',
  'posts.query("select 1")',
  'post.increment("title")',
  'atomic((unit) => unit.updateAll(posts, { name: "a" }, everyRow))',
]

test('rows, new, options and finders are typed from the migrations', () => {
  const lines = [...HEAD.split('\n'), ...RIGHT, ...WRONG].map((line) => `${line};`)
  const errors = typeErrors({ ...APP, 'check.ts': lines.join('\n') })
  const faulted = errors.map((error) => {
    const line = lines[/^check\.ts\((\d+)/.exec(error)?.[1] - 1]?.slice(0, -1)
    return WRONG.includes(line) ? line : error
  })
  expect([...new Set(faulted)]).toEqual(WRONG)
})
