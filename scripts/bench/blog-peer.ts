// The blog's index in English, with Hono, Drizzle and hono/html. Its four reads go in one batch.
import { count, desc, isNotNull, sql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/d1'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Hono } from 'hono'
import { html } from 'hono/html'
import { secureHeaders } from 'hono/secure-headers'

const post = sqliteTable('post', {
  id: integer().primaryKey(),
  title: text().notNull(),
  summary: text().notNull(),
  comments: integer('n_comments').notNull(),
  publishedAt: text('published_at'),
})
const page = sqliteTable('page', { id: integer().primaryKey(), title: text().notNull() })

const DAY = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' })
const MONTH = new Intl.DateTimeFormat('en-GB', { month: 'long', year: 'numeric', timeZone: 'UTC' })

const dateOf = (stored: string | null): Date => new Date(`${stored!.replace(' ', 'T')}Z`)
const commentCount = (n: number): string => (n === 1 ? '1 comment' : `${n || 'No'} comments`)

const app = new Hono<{ Bindings: { DB: Parameters<typeof drizzle>[0] } }>()

app.use(
  secureHeaders({
    contentSecurityPolicy: { defaultSrc: ["'self'"], scriptSrc: ["'none'"], imgSrc: ["'self'", 'https:'] },
    referrerPolicy: 'same-origin',
    strictTransportSecurity: false,
  }),
)

app.get('/', async (c) => {
  const db = drizzle(c.env.DB)
  const published = isNotNull(post.publishedAt)
  const newest = [desc(post.publishedAt), desc(post.id)]
  const latest = sql<string>`max(${post.publishedAt})`
  const [posts, pages, recent, months] = await db.batch([
    db
      .select()
      .from(post)
      .where(published)
      .orderBy(...newest)
      .limit(7),
    db.select().from(page).orderBy(page.id),
    db
      .select({ id: post.id, title: post.title })
      .from(post)
      .where(published)
      .orderBy(...newest)
      .limit(5),
    db
      .select({ latest, count: count() })
      .from(post)
      .where(published)
      .groupBy(sql`strftime('%Y-%m', ${post.publishedAt})`)
      .orderBy(desc(latest)),
  ])

  // prettier-ignore
  const teasers = posts.map(({ id, title, summary, comments, publishedAt }) => {
    const date = dateOf(publishedAt)
    return html`
<article class="teaser">
  <p class="meta"><time datetime="${date.toISOString()}">${DAY.format(date)}</time> · ${commentCount(comments)}</p>
  <h2><a href="/post/${id}">${title}</a></h2>
  <p>${summary}</p>
</article>`
  })
  // prettier-ignore
  const archive = months.map((month) => {
    const date = dateOf(month.latest)
    return html`
          <li><a href="/archive/${date.getUTCFullYear()}/${date.getUTCMonth() + 1}">${MONTH.format(date)}</a> <span>${month.count}</span></li>`
  })
  // prettier-ignore
  return c.html(html`<!doctype html>
<html lang="en-GB">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Slack Water</title>
  <link rel="icon" href="/icon.svg">
  <link rel="stylesheet" href="/style.css">
  <link rel="alternate" type="application/atom+xml" href="/feed.atom" title="Slack Water">
</head>
<body>
  <header class="masthead">
    <div>
      <a class="name" href="/">Slack Water</a>
      <form class="languages" method="post" action="/language" aria-label="Language">
        <input type="hidden" name="next" value="${c.req.url}">
        <button name="language" value="en" lang="en" aria-current="true">English</button>
        <button name="language" value="fr" lang="fr" aria-current="false">Français</button>
      </form>
      <p>Notes from the edge of the sea</p>
      <nav aria-label="Pages">
        <a href="/">Home</a>
        <a href="/archive">Archive</a>${pages.map(({ id, title }) => html`
        <a href="/page/${id}">${title}</a>`)}
      </nav>
    </div>
  </header>
  <div class="sheet">
    <main>
<h1 class="label">Latest posts</h1>
${teasers}
    </main>
    <aside>
      <nav aria-labelledby="recent">
        <h2 id="recent">Recent posts</h2>
        <ul>${recent.map(({ id, title }) => html`
          <li><a href="/post/${id}">${title}</a></li>`)}
        </ul>
      </nav>
      <nav aria-labelledby="archive">
        <h2 id="archive">By month</h2>
        <ul>${archive}
        </ul>
      </nav>
    </aside>
  </div>
  <footer>Served from the edge by Rotas. <a href="/feed.atom">Atom feed</a> · <a href="/editor" rel="nofollow">Editor</a></footer>
</body>
</html>`)
})

export default app
