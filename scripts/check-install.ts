// Installs the package outside the checkout as users do, from `npm pack` and from a git URL, and runs a new app.
import assert from 'node:assert/strict'
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { stripVTControlCharacters } from 'node:util'

const REPOSITORY = resolve(import.meta.dirname, '..')
const work = mkdtempSync(join(tmpdir(), 'rotas install '))

/** A user's environment: the machine's own Node, and nothing that `npm run` added for this checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?!config_(?:registry|cache|userconfig|cafile|.*proxy)$)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !/node_modules[\\/]\.bin$/.test(folder))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
  WRANGLER_SEND_METRICS: 'false',
}

/** Runs a command that must succeed, and gives all that it printed. */
function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8' })
  assert.equal(status, 0, `${command} ${args.join(' ')} failed in ${cwd}\n${error ?? stdout + stderr}`)
  return stdout + stderr
}

async function step(name: string, action: () => unknown): Promise<void> {
  const start = performance.now()
  await action()
  console.log(`ok  ${name} (${((performance.now() - start) / 1000).toFixed(0)} s)`)
}

/** A repository of the files as they are now, committed or not. */
function gitUrl(): string {
  const copy = join(work, 'repository')
  const files = run(REPOSITORY, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  )
  for (const file of files.filter((each) => each && existsSync(join(REPOSITORY, each))))
    cpSync(join(REPOSITORY, file), join(copy, file))
  run(copy, 'git', 'init', '--quiet')
  run(copy, 'git', 'add', '--all')
  const settings = ['user.name=check', 'user.email=check@example.com', 'commit.gpgsign=false']
  run(
    copy,
    'git',
    ...settings.flatMap((setting) => ['-c', setting]),
    'commit',
    '--quiet',
    '--message',
    'Copy',
  )
  return `git+${pathToFileURL(copy).href}`
}

/** Installs the package in a folder of its own, makes an app with it, and takes the app away from it. */
function makeApp(name: string, source: string): string {
  const [host, app] = [join(work, 'host'), join(work, name)]
  mkdirSync(host)
  writeFileSync(join(host, 'package.json'), '{}')
  run(host, 'npm', 'install', source)
  run(host, 'npx', '--no-install', 'rotas', 'init', 'my notes')
  renameSync(join(host, 'my notes'), app)
  rmSync(host, { recursive: true })
  return app
}

/** Every file below a folder, with its bytes. */
function contentsOf(folder: string): Map<string, Buffer> {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
  return new Map(paths.map((path) => [path.slice(folder.length), readFileSync(path)]))
}

/** Gets the first page from `npm start`. */
async function firstPage(app: string): Promise<string> {
  const args = ['start', '--', '--ip', '127.0.0.1', '--port', '0', '--inspector-port', '0']
  // npm passes no signal on, so the server gets a process group that can be ended as one.
  const server = spawn('npm', args, { cwd: app, env, detached: true })
  const closed = once(server, 'close')
  const stop = (): unknown => server.exitCode ?? server.signalCode ?? process.kill(-server.pid!)
  const limit = setTimeout(stop, 180_000)
  process.once('SIGINT', stop)
  let output = ''
  try {
    const origin = await new Promise<string>((found, fail) => {
      for (const stream of [server.stdout, server.stderr]) {
        stream.on('data', (data) => {
          const ready = /Ready on (http:\S+)\s/.exec(stripVTControlCharacters((output += data)))
          if (ready) found(ready[1])
        })
      }
      closed.then(() => fail(new Error(`npm start ended before it was ready\n${output}`)), fail)
    })
    return await (await fetch(origin)).text()
  } finally {
    clearTimeout(limit)
    process.off('SIGINT', stop)
    stop()
    await closed
  }
}

try {
  console.log(`The machine has Node ${run(work, 'node', '--version').trim()}`)
  let app = ''
  await step('rotas init, installed from npm pack', () => {
    run(REPOSITORY, 'npm', 'pack', '--silent', '--pack-destination', work)
    app = makeApp('from a tarball', join(work, readdirSync(work)[0]))
    for (const name of readdirSync(work).filter((each) => each.endsWith('.tgz'))) rmSync(join(work, name))
  })
  // An app holds its copy of Rotas, so where two are equal, what follows is true of both.
  await step('rotas init, installed from a git URL, writes the very same app', () => {
    const [first, second] = [app, (app = makeApp('from git', gitUrl()))].map(contentsOf)
    const different = [...new Set([...first.keys(), ...second.keys()])].filter(
      (file) => !first.get(file)?.equals(second.get(file) ?? Buffer.of()),
    )
    assert.deepEqual(different, [])
    rmSync(join(work, 'repository'), { recursive: true })
  })
  await step('npm install, with no warning but of the Node version', () => {
    assert.doesNotMatch(run(app, 'npm', 'install'), /^npm warn (?!EBADENGINE)/m)
  })
  await step('npm test', () =>
    assert.match(stripVTControlCharacters(run(app, 'npm', 'test')), /Tests +1 passed/),
  )
  await step('npm run typecheck', () => run(app, 'npm', 'run', 'typecheck'))
  await step('npm start serves a row', async () =>
    assert.match(await firstPage(app), /<li>Edit routes\/index\.op/),
  )
} finally {
  rmSync(work, { recursive: true, force: true })
}
