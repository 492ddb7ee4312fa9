import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { filesIn } from '../support/repository.ts'
import { form } from '../support/worker.ts'
import { deploy, SETTINGS, TARGETS } from '../targets/deploy.ts'

function blog() {
  return { ...filesIn('.', 'routes', 'models', 'migrations', 'public'), 'wrangler.toml': SETTINGS }
}

const teasers = (page) => [...page.matchAll(/<h2><a href="\/post\/(\d+)"/g)].map(([, id]) => Number(id))

describe.each(TARGETS)('a new deployment on %s', (target) => {
  const app = deploy(target, blog)

  test('starts empty', async () => {
    expect(await app.text('/')).toContain('No posts here yet.')
  })
})

describe.each(TARGETS)('with the sample content on %s', (target) => {
  const app = deploy(target, blog, async ({ db }) => {
    const statements = readFileSync('scripts/sample.sql', 'utf8')
      .split(/^(?=insert )/m)
      .slice(1)
    await db.batch(statements.map((sql) => db.prepare(sql)))
    await db.prepare("insert into post (id, title, body) values (99, 'A draft', '')").run()
  })
  const comment = (id, fields) => app.fetch(`/post/${id}/addcomment`, form(fields))

  // These come first, so that the first of each pair of requests also has its modules to load.
  test.each([
    ['/', 1],
    ['/archive/2026/10', 1],
    ['/post/6', 2],
  ])('%s takes %i round trip(s) to D1', async (path, trips) => {
    expect([await app.trips(path), await app.trips(path)]).toEqual([trips, trips])
  })

  test.each(['/', '/index'])('%s lists recent posts, newest first, without drafts', async (path) => {
    const page = await app.text(path)
    expect(teasers(page)).toEqual([7, 6, 5, 4, 3, 2, 1])
    expect(page).not.toContain('A draft')
  })

  test('a post shows its Markdown and its comments', async () => {
    const page = await app.text('/post/6')
    expect(page).toContain('<title>The rule of twelfths · Slack Water</title>')
    expect(page).toMatch(/<strong>1.2 metres<\/strong>[^]*2 comments[^]*for the ebb[^]*going down/)
  })

  test('the archive has a page for each month', async () => {
    expect(await app.text('/')).toContain('<a href="/archive/2026/10">October 2026</a> <span>2</span>')
    expect(teasers(await app.text('/archive/2026/10'))).toEqual([5, 4])
    expect(teasers(await app.text('/archive/2026/12'))).toEqual([7])
  })

  test('pages and the stylesheet are served', async () => {
    expect(await app.text('/page/1')).toContain('<h1>About</h1>')
    expect((await app.fetch('/style.css')).headers.get('content-type')).toContain('text/css')
  })

  test.each(['/post/98', '/post/99', '/post/x', '/page/9', '/archive/2026/13', '/archive/99999/1', '/nope'])(
    '%s is the 404 page',
    async (path) => {
      const response = await app.fetch(path)
      expect(response.status).toBe(404)
      expect(await response.text()).toMatch(/<title>Not found[^]*Nothing at this address/)
    },
  )

  test('a comment is stored, counted and shown, with hostile markup as text', async () => {
    const text =
      '**bold** <script>alert(1)</script> [a](javascript:alert(1)) [b](https://example.com) ![c](https://example.com/c.png)'
    const posted = await comment(1, {
      comment: text,
      author: '<i>"',
      email: 'private@example.com',
      url: 'https://example.com/"><b>',
    })
    expect([posted.status, posted.headers.get('location')]).toEqual([
      303,
      expect.stringMatching(/^\/post\/1#comment-\d+$/),
    ])
    const page = await app.text('/post/1')
    expect(page).toContain('<h2>1 comment</h2>')
    expect(page).toContain('<strong>bold</strong> &lt;script&gt;')
    expect(page).toContain('<a rel="nofollow ugc" href="https://example.com">b</a>')
    expect(page).toContain('&lt;i&gt;&quot;</a>')
    expect(page).not.toMatch(/<script|javascript:|<img|"><b>|private@/)
  })

  test.each([
    [{ comment: ' \r\n' }, 'Write a comment first.'],
    [{ comment: 'x'.repeat(4001) }, 'Keep this to 4000 characters.'],
    [{ comment: 'x', url: 'javascript:alert(1)' }, 'starts with https://'],
    [{ comment: 'x', email: 'nope' }, 'not an email address'],
  ])('a bad comment is refused, with what was typed kept (%#)', async (fields, message) => {
    const response = await comment(2, { author: 'kept<', ...fields })
    const page = await response.text()
    expect(response.status).toBe(400)
    expect(page).toContain(message)
    expect(page).toContain('value="kept&lt;"')
    expect(page).toContain('<h2>No comments</h2>')
  })

  // Netlify's runner packs the function and starts a thread for each request.
  const crowd = target === 'netlify' ? 12 : 200

  test(`${crowd} comments at once are each stored and counted`, async () => {
    const posted = await Promise.all(
      Array.from({ length: crowd }, (_, i) => comment(4, { comment: `Number ${i}` })),
    )
    expect(new Set(posted.map(({ headers }) => headers.get('location'))).size).toBe(crowd)
    const counts =
      'select count(distinct comment.body), n_comments from comment join post on post.id = post_id where post_id = 4'
    expect(await app.db.prepare(counts).raw()).toEqual([[crowd, crowd]])
    expect(await app.text('/post/4')).toContain(`<h2>${crowd} comments</h2>`)
  })

  test('a draft takes no comments', async () => {
    expect((await comment(99, { comment: 'x' })).status).toBe(404)
  })
})
