// Two instances of an exported app, which share nothing but the gateway.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { deploy, exportApp, start } from './deploy.ts'

const PAGE = `
  import { cache } from 'rotas/cache'
  export const GET = cache(async ({ models }) => ({ notes: await models.note.count(), render: crypto.randomUUID() }), { tags: ['notes'] })
  export async function POST(web) {
    await web.models.note.new().save()
    await cache.invalidate(web, 'notes')
    return 'saved'
  }`

const files = () => ({
  'migrations/1.sql': 'create table note (id integer primary key);',
  'routes/[page].ts': PAGE,
  // The instance's clock stands still until it is moved, so no test depends on how long it takes.
  'routes/clock/[by=int].ts': `
    let now = Date.now()
    export const POST = ({ params }) => ((now += params.by), (Date.now = () => now), 'moved')`,
})

const POST = { method: 'POST' }

describe.each([
  ['vercel', 'vercel'],
  ['netlify', 'netlify-function'],
])('the page cache on %s', (target, runner) => {
  const app = deploy(target, files)
  let a, b
  beforeAll(async () => {
    ;[a, b] = await Promise.all([0, 1].map(() => start(runner, app.folder, app.variables)))
    for (const instance of [a, b]) await instance.text('/clock/0', POST)
  })
  afterAll(() => Promise.all([a?.stop(), b?.stop()]))

  /** Has the second instance store a page. */
  async function stored(path) {
    const page = await b.json(path)
    expect(await b.json(path)).toEqual(page)
    return page
  }

  test('serves a page again with no trip to the database, and lets no CDN keep it', async () => {
    await stored('/hit')
    const trips = app.relay.trips
    const { headers } = await b.fetch('/hit')
    expect([headers.get('cache-status'), headers.get('cache-control')]).toEqual([
      'Rotas; hit',
      'private, no-cache',
    ])
    expect(app.relay.trips).toBe(trips)
    expect((await b.fetch('/hit', { headers: { 'if-none-match': headers.get('etag') } })).status).toBe(304)
  })

  test('shows the writer its write at once on another instance', async () => {
    const { notes } = await stored('/own')
    const cookie = (await a.fetch('/own', POST)).headers.getSetCookie()[0].split(';')[0]
    expect((await b.json('/own', { headers: { cookie } })).notes).toBe(notes + 1)
  })

  test('shows everyone the write on another instance after 5 seconds', async () => {
    const page = await stored('/all')
    await a.text('/all', POST)
    expect(await b.json('/all')).toEqual(page)
    await b.text('/clock/5000', POST)
    expect((await b.json('/all')).notes).toBe(page.notes + 1)
  })

  test.each([{ cookie: 'session=1' }, { authorization: 'Bearer a' }])(
    'shares no page with a request that has %j',
    async (headers) => {
      const page = await stored('/shared')
      expect((await b.json('/shared', { headers })).render).not.toBe(page.render)
      expect(await b.json('/shared')).toEqual(page)
    },
  )

  test("works under the target's own runner, with whatever Cache API that has", async () => {
    const { notes } = await app.json('/runner')
    const cookie = (await app.fetch('/runner', POST)).headers.getSetCookie()[0].split(';')[0]
    expect((await app.json('/runner', { headers: { cookie } })).notes).toBe(notes + 1)
  })

  test('serves no page that it cannot vouch for while the gateway is stopped', async () => {
    await stored('/down')
    await app.relay.stop()
    onTestFinished(app.relay.start)
    await b.text('/clock/5000', POST)
    expect((await b.fetch('/down')).status).toBe(500)
  })

  test('keeps pages until they expire in an app with no database', async () => {
    const page = "import { cache } from 'rotas/cache'\nexport const GET = cache(() => crypto.randomUUID())"
    const alone = await start(runner, exportApp(target, { 'routes/index.ts': page }), {})
    onTestFinished(alone.stop)
    expect(await alone.text('/')).toBe(await alone.text('/'))
  })
})
