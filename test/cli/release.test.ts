import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { CLI, write, writeApp } from '../support/files.ts'
import { fakeCloudflare } from '../support/cloudflare.ts'

// A test here may start wrangler a dozen times.
vi.setConfig({ testTimeout: 360_000 })

const HEAD = 'name = "notes"\nmain = ".rotas/worker.js"\ncompatibility_date = "2026-12-01"\n'
const BUILD = `[build]\ncommand = ${JSON.stringify(`node "${CLI}" build`)}\n`
const DB = '[[d1_databases]]\nbinding = "DB"\ndatabase_name = "notes-db"\n'
const ROUTE = { 'routes/index.ts': `export const GET = () => 'hello'` }
const APP = {
  ...ROUTE,
  'wrangler.toml': HEAD + BUILD + DB,
  'migrations/0001_note.sql': 'create table note (id integer primary key, text text);',
}

/** Runs a release as CI does: with no terminal, and an input that stays open. */
async function release(cloud, root, ...args) {
  const child = spawn(process.execPath, [CLI, 'release', root, ...args], {
    env: { ...process.env, FORCE_COLOR: undefined, ...cloud.variables },
  })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data))
  const [status] = await once(child, 'close')
  return { status, output, events: cloud.events.splice(0) }
}

test('a first release creates, migrates and then deploys; later ones deploy only once their migrations hold', async () => {
  const cloud = await fakeCloudflare()
  // Wrangler lists ten databases a page.
  for (let i = 0; i < 11; i++) cloud.addDatabase({ name: `notes-db-${i}` })
  const root = writeApp({
    ...APP,
    'wrangler.toml': `${APP['wrangler.toml']}[assets]\ndirectory = "public"\n`,
    'public/a.css': '',
  })
  expect(await release(cloud, root)).toMatchObject({
    status: 0,
    events: ['create notes-db', 'migrate notes-db 0001_note.sql', 'deploy notes notes-db'],
  })

  // The last of these passes on an empty database, as in the build, and fails on the real rows.
  const { sqlite } = cloud.databases.at(-1)
  sqlite.exec(`insert into note (text) values ('twice'), ('twice')`)
  write(root, {
    'migrations/0002_tag.sql': 'create table tag (name text);',
    'migrations/0003_unique.sql': 'create unique index once on note (text);',
  })
  expect(await release(cloud, root)).toEqual({
    status: 1,
    events: ['migrate notes-db 0002_tag.sql'],
    output: expect.stringMatching(/UNIQUE constraint failed[^]*The new code was not deployed/),
  })

  sqlite.exec('delete from note where id = 2')
  expect(await release(cloud, root)).toMatchObject({
    status: 0,
    events: ['migrate notes-db 0003_unique.sql', 'deploy notes notes-db'],
  })
})

test('an environment gets its own databases, each with only its own migrations', async () => {
  const cloud = await fakeCloudflare()
  const settings = JSON.stringify({
    name: 'notes',
    main: '.rotas/worker.js',
    compatibility_date: '2026-12-01',
    d1_databases: [{ binding: 'DB', database_name: 'live' }],
    env: {
      staging: {
        d1_databases: [
          { binding: 'DB', database_name: 'stage', jurisdiction: 'eu' },
          { binding: 'LOG', database_id: cloud.addDatabase({ name: 'log' }).uuid, migrations_dir: 'log' },
          { binding: 'OTHER', database_id: cloud.addDatabase({ name: 'other' }).uuid },
        ],
      },
    },
  })
  const root = writeApp({
    ...APP,
    'wrangler.jsonc': settings,
    'log/0001_line.sql': 'create table line (text);',
  })
  expect(await release(cloud, root, '--env', 'staging')).toMatchObject({
    status: 0,
    events: [
      'create stage',
      'migrate stage 0001_note.sql',
      'migrate log 0001_line.sql',
      'deploy notes-staging stage log other',
    ],
  })
  expect(cloud.databases.at(-1).jurisdiction).toBe('eu')
  expect(readFileSync(join(root, 'wrangler.jsonc'), 'utf8')).toBe(settings)
})

test.each([
  ['no database', HEAD, ['deploy notes']],
  ['no migrations', HEAD + DB, ['create notes-db', 'deploy notes notes-db']],
])('an app with %s is released', async (_, settings, events) => {
  const root = writeApp({ ...ROUTE, 'wrangler.toml': settings })
  expect(await release(await fakeCloudflare(), root)).toMatchObject({ status: 0, events })
})

test('a migration that fails inside a successful answer stops the release', async () => {
  const failed = [{ success: false, results: [], meta: {} }]
  const cloud = await fakeCloudflare((body) => body.includes('create table note') && failed)
  const { uuid } = cloud.addDatabase({ name: 'notes-db' })
  const root = writeApp({ ...APP, 'wrangler.toml': `${HEAD}${DB}database_id = "${uuid}"` })
  expect(await release(cloud, root)).toEqual({
    status: 1,
    events: [],
    output: expect.stringContaining('notes-db could not be migrated'),
  })
})

test('a refused token stops the release, and is not taken for a missing database', async () => {
  const cloud = await fakeCloudflare()
  cloud.variables.CLOUDFLARE_API_TOKEN = 'wrong'
  const { status, output } = await release(cloud, writeApp(APP))
  expect([status, cloud.requests]).toEqual([1, ['GET /accounts/account/d1/database']])
  expect(output).toContain('npx wrangler login')
})

test('a dry run builds and lists the steps for the environment in .env, with no request', async () => {
  const cloud = await fakeCloudflare()
  const root = writeApp({
    ...APP,
    'wrangler.toml': HEAD + BUILD + DB + DB.replace('d1_', 'env.staging.d1_').replace('notes-db', 'stage'),
    '.env': '\ufeffCLOUDFLARE_ENV=staging\r\n',
  })
  const { status, output } = await release(cloud, root, '--dry-run')
  expect(output).toMatch(
    /Built 1 route[^]*env\.DB \(stage\)[^]*Create the database stage.*\n.*migrations to stage\n.*Deploy/,
  )
  expect([status, cloud.requests]).toEqual([0, []])
})

test.each([
  ['a broken view', { 'routes/a.op': '$x[[' }, [], 'routes/a.op:1:3'],
  [
    'a missing package',
    { 'routes/a.ts': `export { GET } from 'absent'`, 'wrangler.toml': HEAD + DB },
    [],
    'The build failed',
  ],
  ['a blank migration', { 'migrations/0002_new.sql': '-- Migration number: 0002\r\n' }, [], 'no statements'],
  ['migrations but no database', { 'wrangler.toml': HEAD }, [], 'no D1 binding called DB'],
  [
    'a database with no name',
    { 'wrangler.toml': HEAD + DB.replace(/database_name.*/, '') },
    [],
    'give it a database_name',
  ],
  ['malformed bindings', { 'wrangler.json': '{ "d1_databases": [null] }' }, [], 'wrangler.json:1:4'],
  ['malformed settings', { 'wrangler.toml': 'name = ' }, [], 'wrangler.toml:1:'],
  ['no settings', { 'wrangler.toml': undefined }, [], 'wrangler.toml'],
  ['an unknown environment', {}, ['--env', 'constructor'], 'has no environment constructor'],
  [
    'an environment with no database',
    { 'wrangler.toml': `${HEAD + DB}[env.staging]` },
    ['-e', 'staging'],
    'env.staging.d1_databases',
  ],
])('%s stops the release before any request', async (_, changes, args, message) => {
  const cloud = await fakeCloudflare()
  const files = Object.entries({ ...APP, ...changes }).filter(([, text]) => text !== undefined)
  const { status, output } = await release(cloud, writeApp(Object.fromEntries(files)), ...args)
  expect(output).toContain(message)
  expect(output).not.toContain('dist/cli/release')
  expect(output).not.toContain('\x1b')
  expect(status).toBeGreaterThan(0)
  expect(cloud.requests).toEqual([])
})
