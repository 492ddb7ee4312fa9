import { fork } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll } from 'vitest'
import { countingWorker, tripsOf } from '../model/counting.ts'
import { rotas, writeApp } from '../support/files.ts'
import { SECRET, serveGateway } from '../support/gateway.ts'
import { serveRelay } from '../support/relay.ts'
import { serve } from '../support/worker.ts'
import { installNetlify } from './netlify/install.ts'

export const TARGETS = ['cloudflare', 'vercel', 'netlify']

/** Long enough to install Netlify's runner. */
const START_MS = 600_000

/** Wrangler's settings for an app with static files and a database. */
export const SETTINGS = readFileSync('wrangler.toml', 'utf8').replace(/\[build\][^]*?\n\n/, '')

/** Builds an app, and copies what its platform would get to a folder where no package can be found. */
export function exportApp(target, files) {
  const root = writeApp(files)
  const { status, stderr } = rotas(root, 'build', '--target', target)
  if (status !== 0) throw new Error(stderr)
  const copy = writeApp({}, tmpdir())
  if (target === 'vercel') cpSync(join(root, '.vercel/output'), copy, { recursive: true })
  else
    for (const part of ['.netlify', 'netlify.toml'])
      cpSync(join(root, part), join(copy, part), { recursive: true })
  return copy
}

/** Serves an exported app from a process of its own, with these environment variables. */
export async function start(runner, folder, variables) {
  const child = fork(
    join(import.meta.dirname, `serve-${runner}.ts`),
    runner === 'netlify' ? [installNetlify()] : [],
    {
      cwd: folder,
      // Netlify's runner reads settings from the home folder, so it is given one that has none.
      env: { PATH: process.env.PATH, HOME: folder, USERPROFILE: folder, ...variables },
      execArgv: [],
      silent: true,
    },
  )
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
  const closed = once(child, 'close')
  const [url] = await Promise.race([
    once(child, 'message'),
    closed.then(() => Promise.reject(new Error(`The runner ended:\n${output}`))),
  ])
  const { origin } = new URL(url)
  const server = {
    origin,
    fetch: (path, init) => fetch(origin + path, { redirect: 'manual', ...init }),
    text: async (path, init) => (await server.fetch(path, init)).text(),
    json: async (path, init) => (await server.fetch(path, init)).json(),
    logs: () => output.split('\n'),
    stop: () => (child.kill(), closed),
  }
  return server
}

function onWorkerd(files, prepare) {
  const app = serve(() => {
    const all = files()
    return {
      ...all,
      'wrangler.toml': all['wrangler.toml'].replace('.rotas/worker.js', 'counting.ts'),
      'counting.ts': countingWorker('./.rotas/worker.js'),
    }
  }, prepare)
  return Object.assign(app, { trips: (path, init) => tripsOf(app.fetch(path, init)) })
}

function offCloudflare(target, files, prepare) {
  const migrations = Object.entries(files()).filter(([file]) => file.startsWith('migrations/'))
  const gateway = serveGateway(Object.fromEntries(migrations))
  const relay = serveRelay(gateway)
  const app = {
    relay,
    async trips(path, init) {
      const before = relay.trips
      const response = await app.fetch(path, init)
      const text = await response.text()
      if (!response.ok) throw new Error(`${response.status}: ${text}`)
      return relay.trips - before
    },
  }
  beforeAll(async () => {
    app.db = gateway.db
    app.folder = exportApp(target, files())
    app.variables = {
      ROTAS_GATEWAY_URL: relay.url,
      ROTAS_GATEWAY_SECRET: SECRET,
      ROTAS_GATEWAY_TIMEOUT: '100000',
    }
    Object.assign(app, await start(target, app.folder, app.variables))
    await prepare(app)
  }, START_MS)
  afterAll(() => app.stop?.())
  return app
}

/**
 * Runs an app on a target for the tests of the enclosing block, with a fresh and migrated D1. `files` gives its
 * files, wrangler.toml among them. The app has `fetch`, `text`, `json`, `logs`, the D1 binding `db`, and
 * `trips(path)`, which says how many round trips to the database a request took.
 */
export function deploy(target, files, prepare = async () => {}) {
  return target === 'cloudflare' ? onWorkerd(files, prepare) : offCloudflare(target, files, prepare)
}
