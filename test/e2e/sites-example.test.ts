import { describe, expect, test } from 'vitest'
import { typeErrors } from '../support/files.ts'
import { send } from '../support/http.ts'
import { filesIn } from '../support/repository.ts'
import { form } from '../support/worker.ts'
import { deploy } from '../targets/deploy.ts'

function example() {
  const files = filesIn('examples/sites', '.')
  return { ...files, 'wrangler.toml': String(files['wrangler.toml']).replace(/\[build\][^]*?\n\n/, '') }
}

const [HARBOUR, LIGHTHOUSE] = ['harbour.example', 'lighthouse.example']

describe.each(['cloudflare', 'vercel'])('examples/sites on %s', (target) => {
  const app = deploy(target, example)
  const text = async (...args) => (await send(app, ...args)).text

  test.each([
    [HARBOUR, '<title>Harbour'],
    ['WWW.Harbour.example:8080', '<title>Harbour'],
    ['lighthouse.example.localhost:8787', '<title>Lighthouse'],
    ['shop.harbour.example', 'No site has this host'],
    ['harbour.example.test', 'No site has this host'],
  ])('%s is answered with %s', async (host, title) => {
    expect(await text(host, '/')).toContain(title)
  })

  test("each site has the application at its own prefix, with its settings, inside the site's layout", async () => {
    expect(await text(HARBOUR, '/board')).toMatch(
      /<a href="\/">Harbour[^]*"\/board\/board.css"[^]*Notice board[^]*action="\/board"/,
    )
    expect(await text(LIGHTHOUSE, '/log')).toMatch(
      /<a href="\/">Lighthouse[^]*"\/log\/board.css"[^]*Keeper&#39;s log[^]*action="\/log"/,
    )
  })

  test("a site includes one of the application's views", async () => {
    expect(await text(HARBOUR, '/')).toContain('<form method="post" action="/board">')
  })

  test('one site overrides a view, and neither sees what the other has stored or cached', async () => {
    const posted = await send(app, HARBOUR, '/board', form({ text: 'Boat <for> sale' }))
    expect([posted.status, posted.headers.location]).toEqual([303, '/board'])
    expect((await send(app, LIGHTHOUSE, '/log')).headers['cache-status']).toBe('Rotas; hit')
    await send(app, LIGHTHOUSE, '/log', form({ text: 'Fog' }))
    const notes = async (...args) =>
      (await text(...args, { headers: { cookie: 'rotas_wrote=1' } })).match(/<\w+ class="note">.*/g)
    expect(await notes(HARBOUR, '/board')).toEqual([
      '<p class="note"><a href="/board/note/1">Boat &lt;for&gt; sale</a></p>',
    ])
    expect(await notes(LIGHTHOUSE, '/log')).toEqual(['<blockquote class="note">Entry 2: Fog</blockquote>'])
  })

  test.each([
    [HARBOUR, '/style.css', 'aliceblue'],
    [LIGHTHOUSE, '/style.css', 'lightyellow'],
    [LIGHTHOUSE, '/log/board.css', '.note'],
  ])('%s%s is its own file', async (host, path, content) => {
    const { text, headers } = await send(app, host, path)
    expect([text, headers['content-type']]).toEqual([
      expect.stringContaining(content),
      expect.stringContaining('text/css'),
    ])
  })

  test.each([
    [HARBOUR, '/log'],
    [HARBOUR, '/log/board.css'],
    [LIGHTHOUSE, '/log/note/1'],
    ['other.example', '/style.css'],
    [HARBOUR, '/_sites/lighthouse.example/style.css'],
    [HARBOUR, '/%5Fsites/lighthouse.example/style.css'],
    [HARBOUR, '/_sites%2Flighthouse.example/style.css'],
    [HARBOUR, '//_sites/lighthouse.example/style.css'],
    [HARBOUR, '/..%2Flighthouse.example/style.css'],
  ])('%s%s is not found', async (host, path) => {
    let response = await send(app, host, path)
    if (response.status === 307) response = await send(app, host, response.headers.location)
    expect(response.status).toBe(404)
  })
})

test('the example type-checks', () => {
  const include = ['sites', 'applications', '.rotas/types.d.ts']
  expect(
    typeErrors({
      ...example(),
      'tsconfig.json': JSON.stringify({ extends: '../../tsconfig.json', include }),
    }),
  ).toEqual([])
})
