import { describe, expect, test } from 'vitest'
import { blog, fillBlog } from '../support/blog.ts'
import { addPerson, cookiesOf, PASSWORD } from '../support/people.ts'
import { form } from '../support/worker.ts'
import { deploy, TARGETS } from '../targets/deploy.ts'

describe.each(TARGETS)("the blog's editor on %s", (target) => {
  const cookies = {}
  const app = deploy(target, blog, async (started) => {
    await fillBlog(started)
    for (const [name, keys] of Object.entries({ editor: ['Editor'], reader: [] })) {
      await addPerson(started.db, name, { keys })
      cookies[name] = cookiesOf(
        await started.fetch('/account/sign-in', form({ name, password: PASSWORD })),
      ).split(';')[0]
    }
  })
  const get = (path) => app.fetch(path, { headers: { cookie: cookies.editor } })
  const post = (path, fields) => app.fetch(path, { ...form(fields), headers: { cookie: cookies.editor } })
  const read = (path) => app.text(path, { headers: { 'cache-control': 'no-cache' } })
  const row = (id) => app.db.prepare('select * from post where id = ?').bind(id).first()

  test.each([
    ['/editor'],
    ['/editor/post/99'],
    ['/editor/comments'],
    ['/editor/post', form({ title: 'Forged', body: 'x' })],
    ['/editor/comments', form({ remove: 1 })],
  ])('%s is only for editors (%#)', async (path, init) => {
    expect((await app.fetch(path, init)).headers.get('location')).toMatch(/^\/account\/sign-in/)
    expect((await app.fetch(path, { ...init, headers: { cookie: cookies.reader } })).status).toBe(403)
  })

  test('it lists drafts first', async () => {
    expect(await (await get('/editor')).text()).toMatch(
      /"\/editor\/post\/99">A draft[^]*Draft[^]*"\/editor\/post\/7"/,
    )
    expect((await get('/editor/post/1000')).status).toBe(404)
    expect((await get('/editor?after=junk')).status).toBe(400)
  })

  test('an editor gets the same cached pages as anyone', async () => {
    const page = await app.text('/post/2')
    const response = await get('/post/2')
    // Netlify's runner starts afresh for each request.
    const kept = target === 'netlify' ? 'Rotas; fwd=miss; stored' : 'Rotas; hit'
    expect([response.headers.get('cache-status'), await response.text()]).toEqual([kept, page])
  })

  test('an invalid post comes back as it was typed', async () => {
    const response = await post('/editor/post/1', { title: ' ', summary: 'Kept', body: '</textarea> kept' })
    expect(response.status).toBe(400)
    expect(await response.text()).toMatch(/Give the post a title[^]*value="Kept"[^]*&lt;\/textarea&gt; kept/)
    expect((await row(1)).summary).not.toBe('Kept')
  })

  test('a post is drafted, published, edited and withdrawn, and cached pages follow', async () => {
    await post('/editor/post', { title: 'Neaps', body: 'Small tides', id: 1, n_comments: 9 })
    expect(await row(100)).toMatchObject({ title: 'Neaps', n_comments: 0, published_at: null })
    for (const path of ['/', '/page/1', '/feed.atom']) expect(await read(path)).not.toContain('Neaps')

    const published = await post('/editor/post/100', { title: 'Neaps', body: 'Small tides', publish: true })
    expect(published.headers.get('location')).toBe('/post/100')
    const { published_at } = await row(100)
    expect(await read('/post/100')).toContain('Small tides')
    expect(await read('/feed.atom')).toContain('Neaps')

    await post('/editor/post/100', { title: 'Neaps', body: 'Smaller tides', publish: true })
    expect(await read('/post/100')).toContain('Smaller tides')
    expect(await row(100)).toMatchObject({ published_at })

    await post('/editor/post/100', { title: 'Neaps', body: 'Smaller tides' })
    for (const path of ['/', '/post/100']) expect(await read(path)).not.toContain('Neaps')
  })

  test('a comment is removed, from cached pages too, and twice does no harm', async () => {
    const remove = await app.db.prepare("select id from comment where body like '%for the ebb%'").first('id')
    expect(await read('/post/6')).toContain('for the ebb')
    expect(await (await get('/editor/comments')).text()).toContain(`name="remove" value="${remove}"`)
    for (const _ of [1, 2]) expect((await post('/editor/comments', { remove })).status).toBe(303)
    expect(await read('/post/6')).toMatch(/1 comment</)
    expect(await read('/post/6')).not.toContain('for the ebb')
  })
})
