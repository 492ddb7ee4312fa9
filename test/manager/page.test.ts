import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { isLocal } from '../../src/web/manager/local.ts'
import { CLI, REPOSITORY, rotas, write, writeApp } from '../support/files.ts'
import { wranglerToml } from '../support/worker.ts'

const WRANGLER = join(REPOSITORY, 'node_modules/wrangler/bin/wrangler.js')
const BUILD = `[build]\ncommand = '"${process.execPath}" "${CLI}" build'\nwatch_dir = ["routes"]`
const GET = `export const GET = () => ''\n`

/** Runs wrangler dev for the enclosing block. */
function develop(root, ...args) {
  const server = { output: '' }
  let child, exited
  beforeAll(async () => {
    const local = ['--ip', '127.0.0.1', '--port', '0', '--inspector-port', '0']
    child = spawn(process.execPath, [WRANGLER, 'dev', ...local, ...args], { cwd: root })
    exited = once(child, 'close')
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (server.output += data))
    await vi.waitFor(() => expect(server.output).toMatch(/Ready on/), { timeout: 90_000 })
    server.port = /Ready on .*?127\.0\.0\.1:(\d+)/.exec(server.output)[1]
  })
  afterAll(() => child.kill() && exited)
  server.get = async (path, host = 'localhost', more = {}) => {
    const headers = { host: `${host}:${server.port}`, ...more }
    const [response] = await once(
      request({ host: '127.0.0.1', port: server.port, path, headers }).end(),
      'response',
    )
    return text(response)
  }
  return server
}

describe('under wrangler dev', () => {
  const many = Array.from({ length: 2000 }, (_, i) => [`sites/big.test/routes/r${i}.ts`, GET])
  const root = writeApp({
    'wrangler.toml': wranglerToml(BUILD),
    'rotas.config.ts': `export default { prefix: '/base', applications: { shop: { locks: ['<i>Shop'] } } }`,
    'applications/shop/routes/[id].ts': `throw new Error('ran')\n${GET}`,
    'routes/_identity.ts': 'export default () => undefined',
    'routes/_middleware.ts': `export default (c) => c.text('the app')`,
    'migrations/0001.sql': `create table note (id integer primary key, "<i>text" text default '<i>');`,
    'vocabulary/en.json': '{ "hello": "Hello", "bye": "<i>Bye" }',
    'vocabulary/fr.json': '{ "hello": "Salut" }',
    ...Object.fromEntries(many),
  })
  const server = develop(root)

  test('the Manager lists sites, applications, locks, models, warnings and terms, all as text', async () => {
    const page = await server.get('/_rotas?url=/%22%3E%3Ci%3E&method=%3Ci%3E&page=x')
    for (const part of [
      `href="http://big.test.localhost:${server.port}/"`,
      `href="http://localhost:${server.port}/base/"`,
      '<code>/shop/{id}</code>',
      '&lt;i&gt;Shop',
      '<code>&lt;i&gt;text</code>',
      'to the list watch_dir',
      '1 to add to <b>vocabulary/fr.json</b>',
      '<code>bye</code>',
      '&lt;i&gt;Bye',
    ])
      expect(page).toContain(part)
    expect(page).not.toMatch(/<i>|<script|\ssrc=/)
  })

  test('its box says what rotas match says', async () => {
    const page = await server.get('/_rotas?method=GET&url=/base/shop/7')
    const shown = /<dl>(.*)<\/dl>/s.exec(page)[1].replace(/<[^>]+>/g, ' ')
    const printed = rotas(root, 'match', 'GET', '/base/shop/7').stdout
    const words = (said) =>
      said
        .replace(/&\w+;|[<>"]/g, '')
        .trim()
        .split(/\s+/)
    expect(printed).toContain('applications/shop/routes/[id].ts')
    expect(words(shown)).toEqual(words(printed))
  })

  test('a long table comes in pages, and can be filtered', async () => {
    const files = async (query) =>
      (await server.get(`/_rotas?${query}`, 'big.test.localhost')).match(/routes\/r\d+\.ts/g) ?? []
    const pages = await Promise.all(Array.from({ length: 20 }, (_, i) => files(`page=${i + 1}`)))
    expect(pages.map((page) => page.length)).toEqual(Array(20).fill(100))
    expect(new Set(pages.flat()).size).toBe(2000)
    expect(await files('filter=get+R1999&page=7')).toEqual(['routes/r1999.ts'])
    expect(await files('site=')).toEqual([])
  })

  test('any other host gets the app', async () => {
    expect(await server.get('/_rotas/', '127.0.0.1')).toContain('Rotas Manager')
    expect(await server.get('/_rotas', 'big.test')).toBe('Not Found')
  })

  test('the terminal says once where the Manager is, and what is not watched', async () => {
    write(root, { 'routes/_middleware.ts': `export default (c) => c.text('changed')` })
    await vi.waitFor(
      () => expect(server.output).toMatch(/Built \d+ routes[^]*Built \d+ routes[^]*Reloading/),
      { timeout: 45_000 },
    )
    await expect.poll(() => server.get('/base/'), { timeout: 30_000, interval: 500 }).toBe('changed')
    expect(server.output.match(/The Manager is at/g)).toHaveLength(1)
    expect(server.output).toContain(
      'add "migrations", "sites", "applications", "vocabulary", "rotas.config.ts" to',
    )
  })
})

describe.each([
  [[], false],
  [['--infer-origin-from-routes=false'], true],
  [['--host', 'localhost'], true],
])('with routes in the settings, and wrangler dev %j', (args, isShown) => {
  const settings = `routes = ["example.test/*"]\n${wranglerToml(BUILD)}`
  const server = develop(writeApp({ 'wrangler.toml': settings, 'routes/a.ts': GET }), ...args)

  test(`the Manager is ${isShown ? 'shown to this machine alone' : 'hidden, and the terminal says why'}`, async () => {
    expect((await server.get('/_rotas')).includes('Rotas Manager')).toBe(isShown)
    expect(await server.get('/_rotas', 'tunnel.test', { 'cf-connecting-ip': '192.0.2.1' })).toBe('Not Found')
    expect(server.output).toContain('--infer-origin-from-routes=false')
  })
})

test.each([
  ['http://localhost:8787', {}, true],
  ['http://a.test.localhost.:8787', {}, true],
  ['http://[::1]:8787', {}, true],
  ['http://127.1.2.3:8787', { 'x-forwarded-for': '::1' }, true],
  ['http://localhost:8787', { 'x-forwarded-for': '127.0.0.1, 192.0.2.1' }, false],
  ['http://localhost', { 'cf-connecting-ip': '192.0.2.1' }, false],
  ['http://localhost.a.test:8787', {}, false],
  ['http://notlocalhost:8787', {}, false],
  ['http://127.0.0.1.a.test:8787', {}, false],
  ['http://192.168.0.2:8787', {}, false],
])('whether %s with %j is local: %s', (url, headers, expected) => {
  expect(isLocal(new Request(url, { headers }))).toBe(expected)
})

test('no production bundle has any of the Manager', () => {
  const root = writeApp({ 'wrangler.toml': wranglerToml(BUILD), 'routes/a.ts': GET })
  const traces = (folder) => {
    const files = readdirSync(join(root, folder), { recursive: true }).filter((file) => /\.m?js$/.test(file))
    const code = files.map((file) => readFileSync(join(root, folder, file), 'utf8')).join('')
    expect(code).toContain('Method Not Allowed')
    return ['/_rotas', 'Rotas Manager', 'light-dark(', 'lockedBy'].filter((trace) => code.includes(trace))
  }
  const bundle = (folder) => {
    spawnSync(process.execPath, [WRANGLER, 'deploy', '--dry-run', '--outdir', folder], { cwd: root })
    return traces(folder)
  }
  const buildInDevelopment = (...args) =>
    spawnSync(process.execPath, [CLI, 'build', ...args], {
      cwd: root,
      env: { ...process.env, WRANGLER_COMMAND: 'dev' },
    })

  buildInDevelopment()
  expect(bundle('deployed')).toEqual([])
  buildInDevelopment('--target', 'vercel')
  expect(traces('.vercel/output')).toEqual([])
  buildInDevelopment('--target', 'netlify')
  expect(traces('.netlify')).toEqual([])

  // A development build, bundled the same way, has them all.
  write(root, { 'wrangler.toml': wranglerToml() })
  buildInDevelopment()
  expect(bundle('developed')).toHaveLength(4)
})
