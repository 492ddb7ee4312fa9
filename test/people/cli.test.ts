import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { checkPassword } from '../../src/web/people/password.ts'
import { fakeCloudflare } from '../support/cloudflare.ts'
import { CLI, rotas, write, writeApp } from '../support/files.ts'
import { cookiesOf, PASSWORD } from '../support/people.ts'
import { filesIn } from '../support/repository.ts'
import { form, wranglerToml } from '../support/worker.ts'
import { exportApp, start } from '../targets/deploy.ts'

vi.setConfig({ testTimeout: 180_000 })

const ENABLED = `export default { applications: { people: '/account' } }`
const APP = {
  'wrangler.toml': wranglerToml(),
  'rotas.config.ts': ENABLED,
  'routes/admin.ts': `export const locks = ['Admin']\nexport const GET = () => 'secret'`,
  'sites/other.test/rotas.config.ts': ENABLED,
  'sites/other.test/routes/index.op': 'Other',
  'sites/bare.test/routes/index.op': 'Bare',
}
const HOSTILE = `o'; drop table _rotas_people; -- "?1" $(x) ë`

async function people(root, variables, args, input = PASSWORD) {
  const child = spawn(process.execPath, [CLI, 'people', ...args], {
    cwd: root,
    env: { ...process.env, ...variables },
  })
  child.stdin.on('error', () => {}).end(input)
  const result = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (result[name] += data))
  const [status] = await once(child, 'close')
  return { status, ...result }
}

describe('on a SQLite file, which the Vercel output serves', () => {
  const root = writeApp(APP)
  const variables = { ROTAS_SQLITE_FILE: join(root, 'app.db') }
  const run = (line, input) => people(root, variables, Array.isArray(line) ? line : line.split(' '), input)
  const attempt = (name, password = PASSWORD) => server.fetch('/account/sign-in', form({ name, password }))
  const signIn = async (name, password) => cookiesOf(await attempt(name, password))
  const admin = async (cookie) => (await server.fetch('/admin', { headers: { cookie } })).status
  let server
  beforeAll(async () => (server = await start('vercel', exportApp('vercel', APP), variables)), 60_000)
  afterAll(() => server?.stop())

  test('each command takes effect at once', async () => {
    expect(await run('add Chief')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Added Chief to .*app.db/),
    })
    let cookie = await signIn('chief')
    expect(await admin(cookie)).toBe(403)
    await run('grant CHIEF Admin,Editor')
    expect(await admin(cookie)).toBe(200)
    expect((await run('list')).stdout).toBe(
      'id  name   keys           sign-ins\n1   Chief  Admin, Editor  1\n',
    )
    await run('withdraw chief Admin')
    expect(await admin(cookie)).toBe(403)
    await run('sign-out chief')
    expect(await admin(cookie)).toBe(302)

    cookie = await signIn('chief')
    for (let i = 0; i < 5; i++) await attempt('chief', 'guess')
    expect((await attempt('chief')).status).toBe(429)
    await run('password chief', 'another password')
    expect([await admin(cookie), (await attempt('chief')).status]).toEqual([302, 401])
    cookie = await signIn('chief', 'another password')
    expect(await admin(cookie)).toBe(403)
    await run('remove chief')
    expect([await admin(cookie), (await run('list --json')).stdout]).toEqual([302, '[]\n'])
  })

  test.each([
    ['a BOM and CRLF', '\ufeff pässword with spaces \r\n'],
    ['UTF-16', Buffer.from('\ufeff pässword with spaces \r\n', 'utf16le')],
  ])('a password with %s is the one that is typed', async (name, input) => {
    await run(['add', name, '--keys', 'Admin'], input)
    expect(await admin(await signIn(name, ' pässword with spaces '))).toBe(200)
  })

  test("a site's users are its own", async () => {
    await run('add local --site WWW.other.test')
    expect(JSON.parse((await run('list --json --site other.test')).stdout)).toMatchObject([{ name: 'local' }])
    expect([(await attempt('local')).status, (await run('remove local')).status]).toEqual([401, 1])
  })

  test('a key that opens no lock gets a warning', async () => {
    const warned = { status: 0, stderr: 'warning: the site has no lock called admin; its locks are Admin\n' }
    expect(await run('add keen --keys admin')).toMatchObject(warned)
    expect(await run('grant keen Admin,admin')).toMatchObject(warned)
  })

  test('keys can be changed while a route does not build', async () => {
    write(root, { 'routes/broken.op': '$x[[' })
    const results = [await run('add urgent --keys Admin'), await run('withdraw urgent Admin')]
    rmSync(join(root, 'routes/broken.op'))
    expect(results).toMatchObject([{ status: 0 }, { status: 0 }])
  })

  describe('a mistake', () => {
    beforeAll(() => run('add taken --keys Admin'))

    test.each([
      ['add TAKEN', PASSWORD, 1, /taken is in .* already/],
      ['add new', '', 1, /no password on standard input/],
      ['add new', 'short\n', 1, /at least 12/],
      ['add new', 'x'.repeat(100_000), 1, /at most 256/],
      ['add new', 'the first line\nthe second', 1, /a second line/],
      ['add new', Buffer.from('a password in Latin-1: é', 'latin1'), 1, /not UTF-8/],
      ['add new --password secret', PASSWORD, 2, /no option --password/],
      ['add new secret-password', PASSWORD, 2, /^(?![^]*secret-password)[^]*never an argument/],
      ['add \u200b', PASSWORD, 2, /A name has 1 to 254/],
      ['add new --keys A,,B', PASSWORD, 2, /A key has/],
      ['add new --site typo.test', PASSWORD, 2, /no site typo.test.*other.test/],
      ['add new --site bare.test', PASSWORD, 2, /does not enable people/],
      ['grant taken Guest', '', 2, /Every user holds Guest/],
      ['grant nobody Admin', '', 1, /no user nobody/],
      ['withdraw taken Admin,admin', '', 1, /does not hold admin.*they hold Admin/],
    ])('such as %s is explained, and changes nothing (%#)', async (line, input, status, message) => {
      using database = new DatabaseSync(variables.ROTAS_SQLITE_FILE)
      const rows = () =>
        database.prepare('select * from _rotas_people left join _rotas_people_keys on person_id = id').all()
      const before = rows()
      expect(await run(line, input)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) })
      expect(rows()).toEqual(before)
    })
  })
})

test('in an app that has never been built, a user goes into the database of wrangler dev, as text', async () => {
  const root = writeApp(APP)
  expect(await people(root, {}, ['add', HOSTILE, '--keys', HOSTILE])).toMatchObject({ status: 0 })
  const { stdout } = await people(root, {}, ['list', '--json'])
  expect(JSON.parse(stdout)).toEqual([{ id: 1, name: HOSTILE, keys: [HOSTILE], signIns: 0 }])
  expect(existsSync(join(root, '.wrangler/state/v3/d1'))).toBe(true)
})

test('--remote reaches the database on Cloudflare, which is sent no password', async () => {
  const bodies = []
  const cloud = await fakeCloudflare((body) => void bodies.push(body))
  const { sqlite } = cloud.addDatabase({ name: 'test' })
  const root = writeApp(APP)
  const run = (...args) => people(root, cloud.variables, [...args, '--remote'])
  expect(await run('list')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('run rotas release first'),
  })

  for (const sql of Object.values(filesIn('applications/people', 'migrations'))) sqlite.exec(`${sql}`)
  expect(await run('add', HOSTILE, '--keys', 'Admin')).toMatchObject({ status: 0 })
  const row = sqlite.prepare('select * from _rotas_people join _rotas_people_keys on person_id = id').get()
  expect(row).toMatchObject({
    name: HOSTILE,
    key: 'Admin',
    password: await checkPassword(PASSWORD, row.password),
  })
  expect(bodies.join()).not.toMatch(new RegExp(`${PASSWORD}|${Buffer.from(PASSWORD).toString('hex')}`))
})

test('a migration that is still blank holds up no command, and is never applied by one', async () => {
  const root = writeApp({ ...APP, 'migrations/0001_next.sql': '-- To be written\n' })
  expect(await people(root, {}, ['list'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('0001_next.sql:1:1: this has no statements'),
  })

  const cloud = await fakeCloudflare()
  const { sqlite } = cloud.addDatabase({ name: 'test' })
  for (const sql of Object.values(filesIn('applications/people', 'migrations'))) sqlite.exec(`${sql}`)
  sqlite.exec("insert into _rotas_people (site, name, handle, password) values ('', 'Chief', 'chief', '')")
  expect(await people(root, cloud.variables, ['remove', 'Chief', '--remote'])).toMatchObject({ status: 0 })
  expect(sqlite.prepare('select * from _rotas_people').all()).toEqual([])
})

test('the tables get no models or types, even where a prefix leaves an app with no others', () => {
  const root = writeApp({
    ...APP,
    'rotas.config.ts': `export default { applications: { people: '' }, database: { tablePrefix: 'app_' } }`,
  })
  expect(rotas(root, 'build').stdout).toContain('0 models')
  expect(readFileSync(join(root, '.rotas/types.d.ts'), 'utf8')).not.toContain('people')
})
