import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { build } from '../../src/build/build.ts'
import { exportApp } from '../../src/build/targets/export.ts'
import { rotas, write, writeApp } from '../support/files.ts'

const PAGE = { 'routes/index.ts': "export const GET = () => 'Hello'" }
const route = (code) => ({ 'routes/a.ts': `export const GET = (web) =>\n  ${code}` })
const read = (root, file) => readFileSync(join(root, file), 'utf8')

async function exported(files, target = 'vercel') {
  const root = writeApp({ ...PAGE, ...files })
  await exportApp(await build(root, { pack: false }), target)
  return root
}

afterEach(() => vi.unstubAllEnvs())

describe('what only Workers have', () => {
  test.each([
    [route('new WebSocketPair()'), 'routes/a.ts:2:7: only Workers have WebSocketPair, and Vercel does not'],
    [route('new globalThis.HTMLRewriter()'), 'routes/a.ts:2:7: only Workers have HTMLRewriter'],
    [route("caches.default.match('/')"), 'routes/a.ts:2:3: only Workers have caches.default'],
    [
      route("(web.env.DB as D1Database).prepare('select 1')"),
      'routes/a.ts:2:3: only Workers have DB.prepare',
    ],
    [route("import('cloudflare:sockets')"), 'routes/a.ts:2:10: only Workers have cloudflare:sockets'],
    [
      {
        'routes/a.ts': "export { GET } from '../lib.ts'",
        'lib.ts': "import { env } from 'cloudflare:workers'\nexport const GET = () => env.A",
      },
      'lib.ts:1:21: only Workers have cloudflare:workers',
    ],
    [
      {
        'routes/a.ts': "export { GET } from '../lib.ts'",
        'lib.ts': 'export const GET = () => new HTMLRewriter()',
      },
      'lib.ts:1:30: only Workers have HTMLRewriter',
    ],
    [
      { 'routes/a.ts': Buffer.from('\ufeffexport const GET = () =>\r\n  new HTMLRewriter()', 'utf16le') },
      'routes/a.ts:2:7: only Workers have',
    ],
    [
      { 'routes/a.html': '<p>\n?(String(new HTMLRewriter()))' },
      'routes/a.html:2:14: only Workers have HTMLRewriter',
    ],
    [
      { 'worker.ts': 'export function scheduled() {}' },
      'worker.ts:1:17: only Workers have jobs and Durable Objects',
    ],
    [
      { 'rotas.config.ts': 'export default { database: { replicas: true } }' },
      "rotas.config.ts:1:30: only Workers can read from D1's replicas",
    ],
    [
      { 'wrangler.toml': 'name = "a"\n[[kv_namespaces]]\nbinding = "KV"' },
      'wrangler.toml:2:3: only Workers have kv_namespaces',
    ],
    [
      { 'wrangler.jsonc': '{\n  "r2_buckets": [{ "binding": "R2" }],\n}' },
      'wrangler.jsonc:2:4: only Workers have r2_buckets',
    ],
    [
      { 'wrangler.toml': '[triggers]\ncrons = ["0 * * * *"]' },
      'wrangler.toml:1:2: only Workers have triggers',
    ],
    [
      { 'wrangler.toml': '[[d1_databases]]\nbinding = "LOGS"' },
      'wrangler.toml:2:12: on Vercel the only database is DB',
    ],
    [{ 'wrangler.toml': 'main = "wrapper.ts"' }, 'wrangler.toml:1:1: wrapper.ts would not run on Vercel'],
    [
      { 'wrangler.toml': '[assets]\nnot_found_handling = "404-page"' },
      "wrangler.toml:2:1: on Vercel the assets' not_found_handling",
    ],
    [
      { 'public/_headers': '# a\nhttps://example.com/*\n  A: b' },
      'public/_headers:2:1: outside Cloudflare a rule cannot name a host',
    ],
    [{ 'public/_headers': '/*\n  no colon' }, 'public/_headers:2:3: write a path'],
    [{ 'public/_redirects': '/a /b 404' }, 'public/_redirects:1:1: write a path'],
    [{ 'public/_redirects': '/*/* /b' }, 'public/_redirects:1:1: a rule may have one *'],
    [route("import('not-installed')"), 'routes/a.ts:2:10: Could not resolve "not-installed"'],
  ])('fails the build with its place (%#)', async (files, message) => {
    await expect(exported(files)).rejects.toThrow(message)
  })

  test.each([
    route("'new HTMLRewriter()' as unknown as HTMLRewriter // WebSocketPair"),
    route("typeof HTMLRewriter === 'undefined' ? 'plain' : new HTMLRewriter()"),
    route('({ HTMLRewriter: web.env.WebSocketPair })'),
    {
      'routes/a.ts': "import { HTMLRewriter } from '../own.ts'\nexport const GET = () => new HTMLRewriter()",
      'own.ts': 'export class HTMLRewriter {}',
    },
    { 'routes/a.ts': "import type { DurableObject } from 'cloudflare:workers'\nexport const GET = () => ''" },
    {
      'wrangler.toml':
        'main = "./.rotas/worker.js"\nkv_namespaces = []\n[[env.edge.r2_buckets]]\nbinding = "R2"',
    },
  ])('is not seen where it is not used (%#)', async (files) => {
    expect(existsSync(join(await exported(files), '.vercel/output/config.json'))).toBe(true)
  })
})

describe('rotas build --target', () => {
  test('replaces its own output and nothing else, and not at all if it fails', () => {
    const root = writeApp({ ...PAGE, 'public/old.txt': '', '.vercel/project.json': '{}' })
    const statics = () => readdirSync(join(root, '.vercel/output/static'))
    expect(rotas(root, 'build', '--target', 'vercel').stdout).toContain('into .vercel/output/')
    rmSync(join(root, 'public/old.txt'))
    write(root, { 'public/new.txt': '', ...route('new WebSocketPair()') })
    expect(rotas(root, 'build', '--target', 'vercel')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^routes\/a.ts:2:7: /),
    })
    expect(statics()).toEqual(['old.txt'])
    rmSync(join(root, 'routes/a.ts'))
    rotas(root, 'build', '--target', 'vercel')
    expect([statics(), read(root, '.vercel/project.json')]).toEqual([['new.txt'], '{}'])
  })

  test('refuses a target that it does not know', () => {
    expect(rotas(writeApp(PAGE), 'build', '--target', 'aws')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('netlify'),
    })
  })

  test.each([
    ['vercel', '.vercel/output/static', ['open.txt']],
    ['netlify', '.netlify/v1/static', ['_headers', 'open.txt']],
  ])('%s is handed only the files that anyone may have', async (target, folder, names) => {
    const files = {
      'wrangler.toml': '[assets]\nrun_worker_first = ["/admin/*"]',
      'public/open.txt': '',
      'public/admin/plan.txt': '',
      'public/draft/a.txt': '',
      'public/.assetsignore': 'draft/',
    }
    expect(readdirSync(join(await exported(files, target), folder), { recursive: true })).toEqual(names)
  })

  test("the rules of _headers for many files stay within Vercel's limit on a pattern", async () => {
    const names = Array.from({ length: 300 }, (_, i) => `/a-rather-long-name-(${i}).js`)
    const files = Object.fromEntries(names.map((name) => [`public${name}`, '']))
    const root = await exported({ ...files, 'public/_headers': '/*\n  A: b' })
    const patterns = JSON.parse(read(root, '.vercel/output/config.json')).routes.flatMap(({ src, headers }) =>
      headers ? src : [],
    )
    expect(patterns.map(({ length }) => length < 4096)).toEqual([true, true, true])
    expect([...names, '/page'].filter((name) => !patterns.some((src) => new RegExp(src).test(name)))).toEqual(
      ['/page'],
    )
  })
})

describe('netlify.toml', () => {
  const PUBLISH = '[build]\npublish = "./.netlify/v1/static/"\n'

  test('is written if there is none, and otherwise left as it is', async () => {
    vi.stubEnv('NETLIFY', undefined)
    expect(read(await exported({}, 'netlify'), 'netlify.toml')).toContain('publish = ".netlify/v1/static"')
    expect(read(await exported({ 'netlify.toml': `\ufeff${PUBLISH}` }, 'netlify'), 'netlify.toml')).toBe(
      `\ufeff${PUBLISH}`,
    )
  })

  test.each([
    ['[build]\npublish = "public"', 'netlify.toml:2:1: Netlify would publish files that are not public'],
    ['[build]\ncommand = "npm run build"', 'netlify.toml:1:1: Netlify would publish'],
    [`${PUBLISH}[context.production]\npublish = "."`, 'netlify.toml:4:1: Netlify would publish'],
    ['[build', 'netlify.toml:1:1: Invalid TOML'],
  ])('fails the build if it says %j', async (text, message) => {
    await expect(exported({ 'netlify.toml': text }, 'netlify')).rejects.toThrow(message)
  })

  test("must be there already in Netlify's own build", async () => {
    vi.stubEnv('NETLIFY', 'true')
    await expect(exported({}, 'netlify')).rejects.toThrow('netlify.toml:1:1: this file is missing')
  })
})
