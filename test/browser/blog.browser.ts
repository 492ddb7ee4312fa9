import { expect, test } from 'vitest'
import { blog, fillBlog } from '../support/blog.ts'
import { serve } from '../support/worker.ts'
import { useChromium } from './chromium.ts'

const app = serve(blog, fillBlog)
const open = useChromium()

test('a reader opens a post, comments with hostile markup, and sees it as text', async () => {
  // With the blog's Content-Security-Policy off, only escaping stands between the markup and the page.
  const page = await open({ baseURL: app.origin, bypassCSP: true })
  await page.goto('/')
  await page.locator('main').getByRole('link', { name: 'The rule of twelfths' }).click()
  expect(await page.locator('.prose').innerText()).toContain('1.2 metres')

  const hostile = '</textarea><script>window.ran = 1</script> <img src=x onerror="window.ran = 1">'
  await page.getByLabel('Comment').fill(hostile)
  await page.getByLabel('Name').fill('"><svg onload="window.ran = 1">')
  await page.getByLabel('Website').fill('javascript:window.ran=1')
  await page.getByRole('button', { name: 'Post comment' }).click()
  expect(await page.locator('.error').innerText()).toContain('starts with https://')
  expect([await page.getByLabel('Comment').inputValue(), await page.evaluate('window.ran')]).toEqual([
    hostile,
    undefined,
  ])

  await page.getByLabel('Website').clear()
  await page.getByRole('button', { name: 'Post comment' }).click()
  const comment = page.locator('.comment:target')
  expect(await comment.innerText()).toContain(hostile)
  expect(await comment.locator('b').innerText()).toBe('"><svg onload="window.ran = 1">')
  expect([await page.locator('script, img, svg').count(), await page.evaluate('window.ran')]).toEqual([
    0,
    undefined,
  ])

  await page.goto('/')
  expect(await page.locator('.teaser', { hasText: 'The rule of twelfths' }).innerText()).toContain(
    '3 comments',
  )
})

test('a French browser gets French, and the switch works with scripts off', async () => {
  const page = await open({ baseURL: app.origin, locale: 'fr-FR', javaScriptEnabled: false })
  await page.goto('/archive')
  expect(await page.title()).toBe('Archives · Slack Water')
  await page.getByRole('button', { name: 'English' }).click()
  await page.getByRole('link', { name: 'Older posts' }).click()
  await page.waitForURL('/archive?page=2')
  expect(await page.title()).toBe('Archive · Slack Water')
})

test("another site's form cannot comment", async () => {
  const page = await open()
  const body = `<form method="post" action="${app.origin}/post/1/addcomment"><button name="comment" value="forged">`
  const elsewhere = `${app.origin.replace('127.0.0.1', 'localhost')}/elsewhere`
  await page.route(elsewhere, (route) => route.fulfill({ contentType: 'text/html', body }))
  await page.goto(elsewhere)
  const [response] = await Promise.all([page.waitForResponse(/addcomment/), page.click('button')])
  expect(response.status()).toBe(403)
  expect(await app.db.prepare("select id from comment where body = 'forged'").first()).toBe(null)
})

test('the feed is well-formed Atom, whatever a post holds', async () => {
  const title = '<b> & ]]> \u0008'
  await app.db
    .prepare("insert into post (title, body, published_at) values (?1, ?1, '2026-12-20 00:00:00')")
    .bind(title)
    .run()
  const page = await open()
  const read = await page.evaluate(
    (xml) => {
      const feed = new DOMParser().parseFromString(xml, 'application/xml')
      const text = (selector) => feed.querySelector(selector)?.textContent
      return [
        text('parsererror'),
        feed.documentElement.namespaceURI,
        text('entry title'),
        text('entry updated'),
      ]
    },
    await app.text('/feed.atom'),
  )
  expect(read).toEqual([
    undefined,
    'http://www.w3.org/2005/Atom',
    expect.stringContaining('<b> & ]]>'),
    '2026-12-20T00:00:00.000Z',
  ])
})
