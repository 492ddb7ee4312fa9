import { describe, expect, test } from 'vitest'
import { readApp } from '../../src/build/app.ts'
import { blog, fillBlog } from '../support/blog.ts'
import { form } from '../support/worker.ts'
import { deploy, TARGETS } from '../targets/deploy.ts'

/** What the browser that has just written sends, so that it sees its write. */
const after = (response) => ({ headers: { cookie: response.headers.get('set-cookie').split(';')[0] } })
const teasers = (page) => [...page.matchAll(/<h2><a href="\/post\/(\d+)"/g)].map(([, id]) => Number(id))

test('every term is in both languages', () => {
  expect(readApp(process.cwd()).sites[0].untranslated).toEqual([])
})

describe.each(TARGETS)('a new deployment on %s', (target) => {
  const app = deploy(target, blog)

  test('starts empty', async () => {
    expect(await app.text('/')).toContain('No posts here yet.')
  })
})

describe.each(TARGETS)('with the sample content on %s', (target) => {
  const app = deploy(target, blog, fillBlog)
  const comment = (id, fields) => app.fetch(`/post/${id}/addcomment`, form(fields))
  // Netlify's runner starts afresh for each request, so nothing is kept there.
  const kept = target === 'netlify' ? 'Rotas; fwd=miss; stored' : 'Rotas; hit'

  // These come first, so that the first of each pair of requests also has its modules to load.
  test.each([
    ['/', 1],
    ['/archive/2026/10', 1],
    ['/post/6', 2],
  ])('%s takes %i round trip(s) to D1 to render', async (path, trips) => {
    const uncached = { headers: { cookie: 'unknown=1' } }
    expect([await app.trips(path, uncached), await app.trips(path, uncached)]).toEqual([trips, trips])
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

  test('it speaks French to a reader who asks, and leaves the posts as they are', async () => {
    const french = { headers: { 'accept-language': 'fr-CH, en;q=0.8' } }
    const response = await app.fetch('/post/6', french)
    expect(response.headers.get('content-language')).toBe('fr')
    expect(await response.text()).toMatch(
      /<html lang="fr">[^]*\d+ novembre 2026[^]*The rule of twelfths[^]*2 commentaires/,
    )
    expect(await app.text('/post/6')).toMatch(/<html lang="en-GB">[^]*\d+ November 2026[^]*2 comments/)
    expect(await app.text('/nothing', french)).toContain('Rien à cette adresse')
    expect(await app.text('/account/sign-in', french)).toContain('Mot de passe')
    const refused = await app.text('/post/6/addcomment', {
      ...form({ comment: 'x'.repeat(4001) }),
      ...french,
    })
    expect(refused).toMatch(/name="next" value="\/post\/6"[^]*Ne dépassez pas 4\s000 caractères/)
  })

  test('the language switch goes back to its page, which the cache then serves in that language', async () => {
    const [, next] = /name="next" value="(.*?)"/.exec(await app.text('/archive?page=2'))
    const switched = await app.fetch('/language', form({ language: 'fr', next }))
    expect([switched.status, switched.headers.get('location')]).toEqual([303, '/archive?page=2'])
    await app.text('/archive?page=2', { headers: { 'accept-language': 'fr' } })
    const response = await app.fetch('/archive?page=2', after(switched))
    expect(response.headers.get('cache-status')).toContain(kept)
    expect(await response.text()).toContain('Billets plus récents')
  })

  test('the archive has a page for each month', async () => {
    expect(await app.text('/')).toContain('<a href="/archive/2026/10">October 2026</a> <span>2</span>')
    expect(teasers(await app.text('/archive/2026/10'))).toEqual([5, 4])
    expect(teasers(await app.text('/archive/2026/12'))).toEqual([7])
  })

  test('the whole archive comes in pages', async () => {
    const [first, second] = [await app.text('/archive'), await app.text('/archive?page=2')]
    expect([teasers(first), teasers(second)]).toEqual([
      [7, 6, 5, 4, 3],
      [2, 1],
    ])
    expect(first.match(/rel="(?:prev|next)" href="[^"]*"/g)).toEqual(['rel="next" href="/archive?page=2"'])
    expect(second.match(/rel="(?:prev|next)" href="[^"]*"/g)).toEqual(['rel="prev" href="/archive?page=1"'])
    expect([
      (await app.fetch('/archive?page=3')).status,
      (await app.fetch('/archive?page=x')).status,
    ]).toEqual([404, 400])
  })

  test('the feed has the published posts in full', async () => {
    const response = await app.fetch('/feed.atom')
    const feed = await response.text()
    expect(response.headers.get('content-type')).toBe('application/atom+xml; charset=utf-8')
    expect(feed.match(/<id>http:[^<]*\/post\/\d+<\/id>/g)).toHaveLength(7)
    expect(feed).toContain('&lt;strong&gt;1.2 metres')
  })

  test('a comment replaces the cached post and index', async () => {
    for (const path of ['/', '/post/5']) {
      await app.text(path)
      expect((await app.fetch(path)).headers.get('cache-status')).toBe(kept)
    }
    const posted = await comment(5, { comment: 'Fresh' })
    expect(await app.text('/post/5', after(posted))).toContain('<p>Fresh</p>')
    expect(await app.text('/', after(posted))).toMatch(/1 comment<\/p>\s*<h2><a href="\/post\/5"/)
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
    const page = await app.text('/post/1', after(posted))
    expect(page).toContain('<h2>1 comment</h2>')
    expect(page).toContain('<strong>bold</strong> &lt;script&gt;')
    expect(page).toContain('<a rel="nofollow ugc" href="https://example.com">b</a>')
    expect(page).toContain('&lt;i&gt;&quot;</a>')
    expect(page).not.toMatch(/<script|javascript:|<img|"><b>|private@/)
  })

  test.each([
    [{ comment: ' \r\n' }, 'Write a comment first.'],
    [{ comment: 'x'.repeat(4001) }, 'Keep this to 4,000 characters.'],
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

  // Netlify's runner builds the function anew for each request, in a folder that it then deletes, and requests
  // that overlap may be run from one another's folders. So it gets a few, one at a time.
  const [crowd, atOnce] = target === 'netlify' ? [12, 1] : [200, 200]

  test(`${crowd} comments, ${atOnce} at once, are each stored and counted`, async () => {
    const posted = []
    while (posted.length < crowd) {
      const numbers = Array.from({ length: atOnce }, (_, i) => posted.length + i)
      posted.push(...(await Promise.all(numbers.map((i) => comment(4, { comment: `Number ${i}` })))))
    }
    expect(posted.filter(({ status }) => status !== 303)).toEqual([])
    expect(new Set(posted.map(({ headers }) => headers.get('location'))).size).toBe(crowd)
    const counts =
      'select count(distinct comment.body), n_comments from comment join post on post.id = post_id where post_id = 4'
    expect(await app.db.prepare(counts).raw()).toEqual([[crowd, crowd]])
    expect(await app.text('/post/4', after(posted[0]))).toContain(`<h2>${crowd} comments</h2>`)
  })

  test('a draft takes no comments', async () => {
    expect((await comment(99, { comment: 'x' })).status).toBe(404)
  })
})
