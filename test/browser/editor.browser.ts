import { expect, test } from 'vitest'
import { blog, fillBlog } from '../support/blog.ts'
import { addPerson, PASSWORD } from '../support/people.ts'
import { serve } from '../support/worker.ts'
import { useChromium } from './chromium.ts'

const app = serve(blog, async ({ db }) => {
  await fillBlog({ db })
  // So that a post of today is the newest, whatever the clock says.
  await db.prepare("update post set published_at = datetime(published_at, '-10 years')").run()
  await addPerson(db, 'editor', { keys: ['Editor'] })
})
const open = useChromium()

test('an editor signs in, publishes a post, sees it on the cached index, signs out and is refused', async () => {
  const page = await open({ baseURL: app.origin })
  const press = (name) => page.getByRole('button', { name, exact: true }).click()
  const follow = (name) => page.getByRole('link', { name, exact: true }).click()
  const visitIndex = async () => (await page.goto('/')).headers()['cache-status']
  await visitIndex()
  expect(await visitIndex()).toBe('Rotas; hit')

  await follow('Editor')
  await page.getByLabel('Name').fill('editor')
  await page.getByLabel('Password').fill('not the password')
  await press('Sign in')
  expect(await page.getByRole('alert').innerText()).toBe('The name or the password is wrong.')
  await page.getByLabel('Password').fill(PASSWORD)
  await press('Sign in')

  await follow('New post')
  await page.getByLabel('Text').fill('The **smallest** tides.')
  await press('Publish')
  expect(await page.locator('.error').innerText()).toBe('Give the post a title.')
  await page.getByLabel('Title').fill('Neaps')
  await press('Publish')
  expect(await page.locator('.prose strong').innerText()).toBe('smallest')

  await visitIndex()
  expect(await page.locator('.teaser h2').first().innerText()).toBe('Neaps')
  expect(await visitIndex()).toBe('Rotas; hit')
  expect(await page.locator('.teaser h2').first().innerText()).toBe('Neaps')

  const cookies = await page.context().cookies()
  await follow('Editor')
  await follow('Sign out')
  await press('Sign out')
  await follow('Editor')
  expect(page.url()).toBe(`${app.origin}/account/sign-in?next=%2Feditor`)

  // A copy of the cookie is worth nothing either.
  await page.context().addCookies(cookies)
  await page.goto('/editor/post')
  expect(await page.locator('h1').innerText()).toBe('Sign in')
})
