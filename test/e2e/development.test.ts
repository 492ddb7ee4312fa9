import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { CLI, REPOSITORY, rotas, write, writeApp } from '../support/files.ts'
import { form } from '../support/worker.ts'

const WRANGLER = join(REPOSITORY, 'node_modules/wrangler/bin/wrangler.js')

function run(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })
  return { status, output: stdout + stderr }
}

test('the blog can be deployed', () => {
  const { status, output } = run(REPOSITORY, WRANGLER, 'deploy', '--dry-run')
  expect(output).toMatch(/Built \d+ routes[^]*env\.DB/)
  expect(status).toBe(0)
})

describe('an app from rotas init', () => {
  const root = join(writeApp({}, tmpdir()), 'My Notes')
  let server

  async function start() {
    const child = spawn(
      process.execPath,
      [WRANGLER, 'dev', '--ip', '127.0.0.1', '--port', '0', '--inspector-port', '0'],
      { cwd: root },
    )
    server = { child, output: '', exited: once(child, 'close') }
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (server.output += data))
    await vi.waitFor(() => expect(server.output).toMatch(/Ready on/), { timeout: 90_000 })
    server.origin = /Ready on .*?(http:\/\/[\d.:]+)/.exec(server.output)[1]
  }

  async function stop() {
    server?.child.kill()
    await server?.exited
  }

  async function get(path, init) {
    const response = await fetch(server.origin + path, { signal: AbortSignal.timeout(20_000), ...init })
    return `${response.status} ${await response.text()}`
  }

  const expectSoon = (path) => expect.poll(() => get(path), { timeout: 60_000, interval: 200 })

  beforeAll(async () => {
    rotas(dirname(root), 'init', 'My Notes')
    // Links stand in for npm install, which would need the network.
    const links = { rotas: REPOSITORY, '.bin/rotas': CLI }
    for (const name of ['hono', 'vitest', 'wrangler', '@cloudflare'])
      links[name] = join(REPOSITORY, 'node_modules', name)
    mkdirSync(join(root, 'node_modules/.bin'), { recursive: true })
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, 'node_modules', name))
    await start()
  })
  afterAll(stop)

  test('serves a row from its migrated database', async () => {
    expect(await get('/')).toMatch(/^200 [^]*<li>Edit routes\/index.op/)
  })

  test('type-checks', () => {
    expect(run(root, join(REPOSITORY, 'node_modules/typescript/bin/tsc'))).toEqual({ status: 0, output: '' })
  })

  test('takes up files as they are added, edited, broken, mended and removed', async () => {
    write(root, { 'routes/new/x.ts': `export const GET = () => 'one'` })
    await expectSoon('/new/x').toBe('200 one')
    write(root, { 'routes/new/x.ts': `export const GET = () => 'two` })
    await expectSoon('/new/x').toMatch(/^500 [^]*routes\/new\/x.ts:1:26/)
    write(root, { 'routes/new/x.ts': `export { GET } from 'not-installed'` })
    await expectSoon('/new/x').toMatch(/^500 [^]*Could not resolve "not-installed"/)
    write(root, { 'routes/new/x.ts': `export const GET = () => 'three'` })
    await expectSoon('/new/x').toBe('200 three')
    rmSync(join(root, 'routes/new'), { recursive: true })
    await expectSoon('/new/x').toMatch(/^404/)
  })

  test('applies a new migration with no restart', async () => {
    write(root, {
      'migrations/0002_tags.sql': "create table tag (name text); insert into tag values ('a');",
      'routes/tags.ts': 'export const GET = (web) => web.models.tag.findAll()',
    })
    await expectSoon('/tags').toBe('200 [{"name":"a"}]')
  })

  test('takes up a model and a rotas.config.ts that were not there at the start', async () => {
    const definition = (word) =>
      `import { model } from 'rotas/model'; export default model('tag', { word: () => '${word}' })`
    write(root, { 'routes/word.ts': `export const GET = (web) => web.models.tag.word?.() ?? 'none'` })
    await expectSoon('/word').toBe('200 none')
    for (const word of ['one', 'two']) {
      write(root, { 'models/tag.ts': definition(word) })
      await expectSoon('/word').toBe(`200 ${word}`)
    }
    write(root, { 'rotas.config.ts': 'export default {' })
    await expectSoon('/word').toMatch(/^500 [^]*rotas.config.ts:1/)
    rmSync(join(root, 'rotas.config.ts'))
    await expectSoon('/word').toBe('200 two')
  })

  test('keeps what was posted across a restart, and starts even with a broken view', async () => {
    expect(await get('/', form({ text: 'still <here>' }))).toContain('still &lt;here&gt;')
    await stop()
    write(root, { 'routes/broken.op': '$x[[' })
    await start()
    expect(await get('/')).toContain('routes/broken.op:1:3')
    expect(run(root, WRANGLER, 'deploy', '--dry-run').status).toBe(1)
    rmSync(join(root, 'routes/broken.op'))
    await expectSoon('/').toContain('still &lt;here&gt;')
  })

  test('can be deployed', async () => {
    await stop()
    expect(run(root, WRANGLER, 'deploy', '--dry-run')).toEqual({
      status: 0,
      output: expect.stringContaining('env.ASSETS'),
    })
  })
})
