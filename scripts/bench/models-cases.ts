// The same four jobs for each contender. Every one gives rows with Dates and booleans, as an app needs them.
import type { D1Database } from '@cloudflare/workers-types'
import { count, desc, eq, sql as drizzleSql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/d1'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import {
  type CompiledQuery,
  type DatabaseConnection,
  DummyDriver,
  type Generated,
  Kysely,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely'
import { catalog } from '../../src/model/catalog.ts'
import { Connection } from '../../src/model/connection.ts'
import type { Model } from '../../src/model/index.ts'
import type { TableMeta } from '../../src/model/schema.ts'

export interface Post {
  id: number
  title: string
  views: number
  live: boolean
  published_at: Date
}

export type NewPost = Omit<Post, 'id'>

export interface Contender {
  find(id: number): Promise<unknown>
  read(): Promise<unknown>
  /** A post, its comments, the newest five posts, and how many comments there are. */
  page(id: number): Promise<unknown>
  insert(rows: NewPost[]): Promise<unknown>
}

type StoredPost = Omit<Post, 'live' | 'published_at'> & { live: number; published_at: string }

const toText = (date: Date): string => date.toISOString().slice(0, 19).replace('T', ' ')
const toDate = (stored: string): Date => new Date(`${stored.replace(' ', 'T')}Z`)

function toPost({ id, title, views, live, published_at }: StoredPost): Post {
  return { id, title, views, live: live === 1, published_at: toDate(published_at) }
}

/** D1 takes 100 parameters in a statement, which is 25 rows of four columns. */
function chunksOf<Item>(rows: Item[]): Item[][] {
  return Array.from({ length: Math.ceil(rows.length / 25) }, (_, i) => rows.slice(i * 25, i * 25 + 25))
}

/** As in a built app: the tables are known, and each request makes its own models. */
export function withRotas(conn: D1Database, tables: TableMeta[], tablePrefix?: string): Contender {
  const create = catalog(
    tables.map((meta) => [meta]),
    tablePrefix,
  )
  const request = (): Record<string, Model> => create(new Connection({ conn })) as Record<string, Model>
  return {
    find: (id) => request().post.find(id),
    read: () => request().post.findAll(),
    page(id) {
      const { post, comment } = request()
      return Promise.all([
        post.find(id),
        comment.findAllByPostId(id, { order: 'id' }),
        post.findAll({ order: 'published_at desc', count: 5 }),
        comment.count(),
      ])
    },
    insert: (rows) => request().draft.insertAll(rows),
  }
}

const postColumns = () => ({
  id: integer().primaryKey(),
  title: text().notNull(),
  views: integer().notNull(),
  live: integer({ mode: 'boolean' }).notNull(),
  published_at: integer({ mode: 'timestamp' }).notNull(),
})

/** Drizzle's own date type is an integer, so it has the same rows in tables of that shape. */
export function withDrizzle(binding: D1Database): Contender {
  const post = sqliteTable('epoch_post', postColumns())
  const draft = sqliteTable('epoch_draft', postColumns())
  const comment = sqliteTable('epoch_comment', {
    id: integer().primaryKey(),
    post_id: integer(),
    body: text(),
  })
  const db = drizzle(binding)
  const byId = db
    .select()
    .from(post)
    .where(eq(post.id, drizzleSql.placeholder('id')))
    .prepare()
  const all = db.select().from(post).prepare()
  return {
    find: (id) => byId.get({ id }),
    read: () => all.all(),
    async page(id) {
      const [[one], comments, newest, [{ total }]] = await db.batch([
        db.select().from(post).where(eq(post.id, id)),
        db.select().from(comment).where(eq(comment.post_id, id)).orderBy(comment.id),
        db.select().from(post).orderBy(desc(post.published_at)).limit(5),
        db.select({ total: count() }).from(comment),
      ])
      return [one, comments, newest, total]
    },
    insert(rows) {
      const [first, ...rest] = chunksOf(rows).map((chunk) => db.insert(draft).values(chunk))
      return db.batch([first, ...rest])
    },
  }
}

interface Schema {
  post: StoredPost
  draft: Omit<StoredPost, 'id'> & { id: Generated<number> }
  comment: { id: number; post_id: number; body: string }
}

function kyselyOn(binding: D1Database): Kysely<Schema> {
  class D1Driver extends DummyDriver {
    override async acquireConnection(): Promise<DatabaseConnection> {
      const executeQuery = async <Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> => ({
        rows: (
          await binding
            .prepare(sql)
            .bind(...parameters)
            .all<Row>()
        ).results,
      })
      return { executeQuery } as DatabaseConnection
    }
  }
  // With a connection for each query, reads in Promise.all are not made to queue.
  return new Kysely<Schema>({
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createDriver: () => new D1Driver(),
      createIntrospector: (db) => new SqliteIntrospector(db),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
  })
}

/** Kysely has no batch. Its reads go side by side, and its inserts are compiled and given to D1's own batch. */
export function withKysely(binding: D1Database): Contender {
  const db = kyselyOn(binding)
  const posts = db.selectFrom('post').selectAll()
  const find = async (id: number): Promise<Post> =>
    toPost(await posts.where('id', '=', id).executeTakeFirstOrThrow())
  return {
    find,
    read: async () => (await posts.execute()).map(toPost),
    async page(id) {
      const [one, comments, newest, [{ total }]] = await Promise.all([
        find(id),
        db.selectFrom('comment').selectAll().where('post_id', '=', id).orderBy('id').execute(),
        posts.orderBy('published_at', 'desc').limit(5).execute(),
        db.selectFrom('comment').select(db.fn.countAll().as('total')).execute(),
      ])
      return [one, comments, newest.map(toPost), total]
    },
    insert(rows) {
      const stored = rows.map((row) => ({
        ...row,
        live: Number(row.live),
        published_at: toText(row.published_at),
      }))
      const queries = chunksOf(stored).map((chunk) => db.insertInto('draft').values(chunk).compile())
      return binding.batch(queries.map(({ sql, parameters }) => binding.prepare(sql).bind(...parameters)))
    },
  }
}

const INTO = 'insert into draft (title, views, live, published_at)'
const cellsOf = (row: NewPost): unknown[] => [
  row.title,
  row.views,
  Number(row.live),
  toText(row.published_at),
]

type Cells = [number, string, number, number, string]

function fromCells([id, title, views, live, at]: Cells): Post {
  return { id, title, views, live: live === 1, published_at: toDate(at) }
}

/** Prepared once, rows as arrays, one batch, a bulk insert from JSON. */
export function byHand(db: D1Database): Contender {
  const byId = db.prepare('select * from post where id = ?')
  const all = db.prepare('select * from post')
  const comments = db.prepare('select * from comment where post_id = ? order by id')
  const newest = db.prepare('select * from post order by published_at desc limit 5')
  const total = db.prepare('select count(*) as total from comment')
  const bulk = db.prepare(
    `${INTO} select value ->> 0, value ->> 1, value ->> 2, value ->> 3 from json_each(?)`,
  )
  return {
    find: async (id) => fromCells((await byId.bind(id).raw<Cells>())[0]),
    read: async () => (await all.raw<Cells>()).map(fromCells),
    async page(id) {
      const [a, b, c, d] = await db.batch<StoredPost & { total: number }>([
        byId.bind(id),
        comments.bind(id),
        newest,
        total,
      ])
      return [toPost(a.results[0]), b.results, c.results.map(toPost), d.results[0].total]
    },
    insert: (rows) => bulk.bind(JSON.stringify(rows.map(cellsOf))).run(),
  }
}

/** The quickest page found by hand: the mapper's own trick of one statement, with no allowance for mixed dates. */
export function byHandInUnion(db: D1Database): Contender {
  const union = db.prepare(
    `select *, 0 from post where id = +?1
    union all select *, null, null, 1 from (select * from comment where post_id = +?1 order by id limit -1)
    union all select *, 2 from (select * from post order by published_at desc limit 5)
    union all select count(*), null, null, null, null, 3 from comment`,
  )
  return {
    ...byHand(db),
    async page(id) {
      const parts: Cells[][] = [[], [], [], []]
      for (const row of await union.bind(id).raw<unknown[]>()) parts[row[5] as number].push(row as Cells)
      const comments = parts[1].map((row) => ({ id: row[0], post_id: row[1], body: row[2] }))
      return [fromCells(parts[0][0]), comments, parts[2].map(fromCells), parts[3][0][0]]
    },
  }
}
