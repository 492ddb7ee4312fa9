import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { filesIn } from '../support/repository.ts'
import { form, serve } from '../support/worker.ts'

function example(name) {
  // The helper builds it, so the example's own build command is left out.
  const config = readFileSync(`examples/${name}/wrangler.toml`, 'utf8').replace(/\[build\](?:\n.+)*/, '')
  return { ...filesIn(`examples/${name}`, 'routes', 'migrations'), 'wrangler.toml': config }
}

describe('examples/pages', () => {
  const app = serve(() => example('pages'))

  test.each([
    ['/', undefined, 'nothing'],
    ['/?msg=<b>', undefined, '&lt;b&gt;'],
    ['/', form({ msg: 'posted' }), 'posted'],
  ])('%s passes the message to the page that it includes (%#)', async (path, init, message) => {
    const page = await app.text(path, init)
    expect(page).toMatch(/^<!doctype html>/)
    expect(page).toContain(`<p>I am at /, and the method is ${init?.method ?? 'GET'}.</p>`)
    expect(page).toContain(`<p>You passed: ${message}.</p>\n<p>This is bar, and you passed ${message}!</p>`)
  })
})

describe('examples/todo', () => {
  const app = serve(() => example('todo'))
  const post = async (path, fields) => (await app.fetch(path, form(fields))).status
  const listed = async () =>
    [...(await app.text('/')).matchAll(/<li( class="done")?>[^]*?<span>(.*)<\/span>/g)].map(
      ([, done, title]) => `${done ? '✓ ' : ''}${title}`,
    )

  test('items are added, done and removed', async () => {
    expect(await app.text('/')).toContain('Nothing to do.')
    expect([await post('/', { title: '<Oars>' }), await post('/', { title: 'Rope' })]).toEqual([303, 303])
    await post('/item/2', { do: 'toggle' })
    expect(await listed()).toEqual(['&lt;Oars&gt;', '✓ Rope'])
    await app.fetch('/item/1?do=remove')
    expect(await listed()).toHaveLength(2)
    await post('/item/1', { do: 'remove' })
    expect((await app.db.prepare('select title, done from item').all()).results).toEqual([
      { title: 'Rope', done: 1 },
    ])
  })

  test('an empty title and an unknown item are refused', async () => {
    const response = await app.fetch('/', form({ title: ' ' }))
    expect([response.status, await response.text()]).toEqual([
      400,
      expect.stringContaining('Write what there is to do.'),
    ])
    expect(await post('/item/99', { do: 'toggle' })).toBe(404)
  })
})
