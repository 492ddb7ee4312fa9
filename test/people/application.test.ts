import { pbkdf2Sync } from 'node:crypto'
import { beforeEach, describe, expect, test } from 'vitest'
import { countingWorker } from '../model/counting.ts'
import { addPerson, cookiesOf, PASSWORD } from '../support/people.ts'
import { serve, wranglerToml } from '../support/worker.ts'

const ME = 'export const GET = async (web) => ({ user: (await web.user()) ?? null })'

const app = serve({
  'wrangler.toml': wranglerToml('', 'front.ts'),
  'counting.ts': countingWorker('./.rotas/worker.js'),
  // Stands for the platform, which knows the scheme, the host and the client's address.
  'front.ts': `
    import app from './counting.ts'
    export default {
      fetch(given, env, context) {
        const request = new Request(given.headers.get('x-url'), given)
        request.headers.set('cf-connecting-ip', given.headers.get('x-address'))
        return app.fetch(request, env, context)
      },
    }`,
  'rotas.config.ts': `export default { applications: { people: '/account' }, database: { tablePrefix: 'app_' } }`,
  'migrations/0001_own.sql':
    'create table app_user (id integer primary key); create table session (id text);',
  'routes/me.ts': ME,
  'routes/admin.ts': `export const locks = ['Admin']\nexport const GET = () => 'secret'`,
  'sites/other.test/rotas.config.ts': `export default {
    prefix: '/shop',
    applications: { people: { prefix: '', settings: { days: 0.5, home: '/me' } } },
  }`,
  'sites/other.test/routes/me.ts': ME,
})

const OTHER = 'https://other.test/shop'

function send(path, { cookie = '', address = '203.0.113.1', form, json, headers } = {}) {
  return app.fetch('/', {
    method: form || json !== undefined ? 'POST' : 'GET',
    body: form ? new URLSearchParams(form) : JSON.stringify(json),
    headers: {
      'x-url': new URL(path, 'https://main.test').href,
      'x-address': address,
      cookie,
      ...(json !== undefined && { 'content-type': 'application/json' }),
      ...headers,
    },
  })
}

const attempt = (name, password, options) =>
  send('/account/sign-in', { form: { name, password }, ...options })
const signIn = async (name, options) => cookiesOf(await attempt(name, PASSWORD, options))
const who = async (cookie, base = '') => (await (await send(`${base}/me`, { cookie })).json()).user?.name
const statuses = async (pending) => (await Promise.all(pending)).map(({ status }) => status).sort()
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))
const run = (sql) => app.db.prepare(sql).run()
const count = (table) => app.db.prepare(`select count(*) as n from _rotas_people_${table}`).first('n')

/** A hash of one iteration. */
function weakHash() {
  const [salt, hash] = ['saltsaltsalt', pbkdf2Sync(PASSWORD, 'saltsaltsalt', 1, 32, 'sha256')]
  return `$pbkdf2-sha256$i=1$${btoa(salt)}$${hash.toString('base64').replaceAll('=', '')}`
}

beforeEach(async () => {
  await run('delete from _rotas_people; delete from _rotas_people_attempts')
  await addPerson(app.db, 'Admin', { keys: ['Admin'] })
  await addPerson(app.db, 'reader')
})

describe('signing in', () => {
  test('leads back to the locked page', async () => {
    const location = (await send('/admin?a=1')).headers.get('location')
    const page = await send(location)
    expect(page.headers.get('cache-control')).toBe('private, no-store')
    expect(await page.text()).toMatch(/action="\/account\/sign-in"[^]*name="next" value="\/admin\?a=1"/)

    const response = await send('/account/sign-in', {
      form: { name: ' ADMIN ', password: PASSWORD, next: '/admin?a=1' },
    })
    expect([response.status, response.headers.get('location')]).toEqual([303, '/admin?a=1'])
    expect(await (await send('/admin', { cookie: cookiesOf(response) })).text()).toBe('secret')
    expect((await send('/admin', { cookie: await signIn('reader') })).status).toBe(403)
  })

  test.each([
    '//evil.test',
    'https://evil.test/',
    '/\\evil.test',
    'javascript:alert(1)',
    '/.//evil.test',
    '',
  ])('with next=%s leads home', async (next) => {
    const response = await send('/account/sign-in', { form: { name: 'reader', password: PASSWORD, next } })
    expect(response.headers.get('location')).toBe('/')
  })

  test('over HTTPS sets a __Host- cookie, heeds no other, and stores no token', async () => {
    const response = await attempt('reader', PASSWORD)
    const [line, known] = response.headers.getSetCookie()
    const [, token] =
      /^__Host-rotas_sign_in=(\w{64}); Max-Age=2592000; Path=\/; HttpOnly; Secure; SameSite=Lax$/.exec(line)
    expect(known).toMatch(
      /^__Secure-rotas_known=.*; Path=\/account\/sign-in; HttpOnly; Secure; SameSite=Strict$/,
    )
    expect(await who(`rotas_sign_in=${token}`)).toBe(undefined)
    expect(await who(`rotas_sign_in=${token}`, 'http://main.test')).toBe('reader')

    const row = await app.db.prepare('select * from _rotas_people_sign_ins').first()
    expect(JSON.stringify(row)).not.toContain(token)
    expect(await who(`__Host-rotas_sign_in=${row.digest}`)).toBe(undefined)
  })

  test('takes a new token, and ends the one that the browser came with', async () => {
    const planted = await signIn('reader')
    const cookie = await signIn('Admin', { cookie: planted })
    expect([await who(planted), await who(cookie)]).toEqual([undefined, 'Admin'])
  })

  test('fails alike for a wrong password and for a name that nobody has', async () => {
    const seen = async (name) => {
      const response = await attempt(name, 'not the password')
      const { date: _date, ...headers } = Object.fromEntries(response.headers)
      return [response.status, headers, (await response.text()).replace(name, '')]
    }
    const wrong = await seen('reader')
    expect(wrong).toEqual([
      401,
      expect.anything(),
      expect.stringContaining('The name or the password is wrong.'),
    ])
    expect(await seen('nobody')).toEqual(wrong)
  })

  test('shows the typed name as text, and never the password', async () => {
    const page = await (await attempt('"><b>', 'my secret')).text()
    expect(page).toContain('value="&quot;&gt;&lt;b&gt;"')
    expect(page).not.toContain('my secret')
  })

  test('takes no password from the query, nor from a form on another site', async () => {
    const query = new URLSearchParams({ name: 'reader', password: PASSWORD })
    expect((await send(`/account/sign-in?${query}`, { form: {} })).status).toBe(400)
    expect((await attempt('reader', PASSWORD, { headers: { 'sec-fetch-site': 'cross-site' } })).status).toBe(
      403,
    )
    expect(await count('sign_ins')).toBe(0)
  })

  test('upgrades a weak hash, even twice at once', async () => {
    await addPerson(app.db, 'old', { hash: weakHash() })
    expect(await statuses(times(2, () => attempt('old', PASSWORD)))).toEqual([303, 303])
    const hash = await app.db
      .prepare("select password from _rotas_people where name = 'old'")
      .first('password')
    expect(hash).toMatch(/^\$pbkdf2-sha512\$i=100000\$/)
    expect(await who(await signIn('old'))).toBe('old')
  })

  test('fails if the password is changed while it is being checked', async () => {
    await run(`CREATE TRIGGER meanwhile AFTER INSERT ON _rotas_people_attempts
      BEGIN update _rotas_people set password = 'changed'; END`)
    const { status } = await attempt('reader', PASSWORD)
    await run('drop trigger meanwhile')
    expect([status, await count('sign_ins')]).toEqual([401, 0])
  })
})

describe('a JSON client', () => {
  test('signs in and out', async () => {
    const response = await send('/account/sign-in', { json: { name: 'admin', password: PASSWORD } })
    expect(await response.json()).toEqual({ id: expect.any(Number), name: 'Admin' })
    const cookie = cookiesOf(response)
    expect((await (await send('/me', { cookie })).json()).user.keys).toEqual(['Guest', 'Admin'])
    expect((await send('/account/sign-out', { cookie, json: {} })).status).toBe(204)
    expect(await who(cookie)).toBe(undefined)
  })

  test.each([
    [null, 400],
    [[], 400],
    [{ name: ['reader'], password: PASSWORD }, 400],
    [{ name: 'reader', password: { length: 1 } }, 400],
    [{ name: "reader' or 1 --", password: PASSWORD }, 401],
    [{ name: 'reader\0', password: PASSWORD }, 401],
    [{ name: 'reader', password: 'x'.repeat(5000) }, 401],
    [{ name: 'reader', password: 'x'.repeat(70_000) }, 413],
  ])('is told what is wrong (%#)', async (json, status) => {
    const response = await send('/account/sign-in', { json })
    expect([response.status, await response.json()]).toEqual([status, { error: expect.any(String) }])
  })
})

describe('a sign-in', () => {
  test('takes one trip to the database, and none with no token', async () => {
    const trips = async (cookie) => (await send('/me', { cookie })).headers.get('x-trips')
    const cookies = [await signIn('Admin'), '', '__Host-rotas_sign_in=junk']
    expect(await Promise.all(cookies.map(trips))).toEqual(['1', '0', '0'])
  })

  test('loses a withdrawn key at once, and ends with its user', async () => {
    const cookie = await signIn('Admin')
    await run('delete from _rotas_people_keys')
    expect((await send('/admin', { cookie })).status).toBe(403)
    await run('delete from _rotas_people')
    await addPerson(app.db, 'Admin')
    expect(await who(cookie)).toBe(undefined)
  })

  test('expires, and is then cleared away', async () => {
    const cookie = await signIn('Admin')
    await run('update _rotas_people_sign_ins set expires_at = unixepoch()')
    expect(await who(cookie)).toBe(undefined)
    await signIn('reader')
    expect(await count('sign_ins')).toBe(1)
  })

  test("is one of a user's newest 50", async () => {
    const oldest = await signIn('reader')
    await run(`with recursive n (i) as (select 1 union all select i + 1 from n where i < 49)
      insert into _rotas_people_sign_ins (digest, person_id, expires_at)
      select i, person_id, expires_at from n, _rotas_people_sign_ins`)
    expect(await who(oldest)).toBe('reader')
    await signIn('reader')
    expect([await who(oldest), await count('sign_ins')]).toEqual([undefined, 50])
  })

  test('ends by POST alone, here or everywhere', async () => {
    const [one, two, three, other] = await Promise.all(
      ['reader', 'reader', 'reader', 'Admin'].map((name) => signIn(name)),
    )
    expect(await (await send('/account/sign-out', { cookie: one })).text()).toContain('<bdi>reader</bdi>')
    expect(await who(one)).toBe('reader')

    const response = await send('/account/sign-out', { cookie: one, form: {} })
    expect(response.headers.get('set-cookie')).toMatch(/^__Host-rotas_sign_in=; Max-Age=0/)
    expect([response.headers.get('location'), await who(one), await who(two)]).toEqual([
      '/',
      undefined,
      'reader',
    ])
    await send('/account/sign-out', { cookie: two, form: { everywhere: 'true' } })
    expect([await who(three), await who(other)]).toEqual([undefined, 'Admin'])
  })
})

describe('changing a password', () => {
  const change = (cookie, current, password) =>
    send('/account/password', { cookie, form: { current, password } })

  test('ends the old one and every other sign-in', async () => {
    const [here, there, other] = [await signIn('reader'), await signIn('reader'), await signIn('Admin')]
    const response = await change(here, PASSWORD, 'a new password')
    const cookie = cookiesOf(response)
    expect(await (await send(response.headers.get('location'), { cookie })).text()).toContain('is changed')
    expect(await Promise.all([here, there, other].map((each) => who(each)))).toEqual([
      undefined,
      undefined,
      'Admin',
    ])
    expect((await attempt('reader', PASSWORD)).status).toBe(401)
    expect((await attempt('reader', 'a new password')).status).toBe(303)
  })

  test('needs a sign-in, a good new one and the current one, which cannot be guessed at', async () => {
    expect((await change('', PASSWORD, 'a new password')).headers.get('location')).toBe('/account/sign-in')
    const cookie = await signIn('reader')
    expect(await (await change(cookie, PASSWORD, 'short')).text()).toContain('at least 12 characters')
    expect(await statuses(times(6, () => change(cookie, 'guess', 'a new password')))).toEqual([
      ...times(5, () => 403),
      429,
    ])
  })
})

describe('throttling', () => {
  test.each(['reader', 'nobody'])(
    'lets five of many attempts at once on %s through, and stores no more',
    async (name) => {
      const spelt = (i) => (i % 2 ? name : name.toUpperCase())
      const seen = await statuses(times(20, (i) => attempt(spelt(i), 'guess', { address: `2001:db8::${i}` })))
      expect([seen, await count('attempts')]).toEqual([[...times(5, () => 401), ...times(15, () => 429)], 5])
    },
  )

  test('refuses even the right password for a while, but not from elsewhere', async () => {
    await statuses(times(5, () => attempt('reader', 'guess')))
    const refused = await attempt('reader', PASSWORD)
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([429, '900'])
    expect((await attempt('reader', PASSWORD, { address: '203.0.113.2' })).status).toBe(303)
    await run('update _rotas_people_attempts set expires_at = expires_at - 900')
    expect([(await attempt('reader', PASSWORD)).status, await count('attempts')]).toEqual([303, 0])
  })

  test('stops one client from trying many names, though it signs in between', async () => {
    await statuses(times(29, (i) => attempt(`name ${i}`, 'guess')))
    expect((await attempt('reader', PASSWORD)).status).toBe(303)
    expect(await statuses(['a', 'b'].map((name) => attempt(name, 'guess')))).toEqual([401, 429])
  })

  test("stops many clients from trying one name, and still lets in its owner's browser", async () => {
    const [known, strangers] = [await signIn('Admin'), await signIn('reader')]
    await send('/account/sign-out', { cookie: known, form: { everywhere: 'true' } })
    const seen = await statuses(times(32, (i) => attempt('Admin', 'guess', { address: `198.51.100.${i}` })))
    expect(seen).toEqual([...times(30, () => 401), 429, 429])
    expect((await attempt('Admin', PASSWORD, { cookie: strangers })).status).toBe(429)
    expect((await attempt('Admin', PASSWORD, { cookie: known })).status).toBe(303)
    expect(await statuses(times(6, () => attempt('Admin', 'guess', { cookie: known })))).toContain(429)
  })

  test('keeps only the newest 100,000 attempts', async () => {
    await run(`insert into _rotas_people_attempts values (1, 'a', 'a', 9e9), (100001, 'b', 'b', 9e9)`)
    await attempt('reader', 'guess')
    expect(await app.db.prepare('select min(id) as id from _rotas_people_attempts').first('id')).toBe(100_001)
  })
})

describe('another site', () => {
  const there = (name) => send(`${OTHER}/sign-in`, { form: { name, password: PASSWORD } })

  test('has its own users, sign-ins, attempts and settings', async () => {
    expect((await there('Admin')).status).toBe(401)
    await addPerson(app.db, 'reader', { site: 'other.test' })
    const here = await signIn('reader')
    await statuses(times(5, () => attempt('reader', 'guess')))

    const response = await there('reader')
    expect(response.headers.get('location')).toBe('/shop/me')
    expect(response.headers.get('set-cookie')).toMatch(/Max-Age=43200;.*Path=\/shop\/sign-in;/)
    const cookie = cookiesOf(response)
    expect([await who(cookie, OTHER), await who(cookie), await who(here, OTHER)]).toEqual([
      'reader',
      undefined,
      undefined,
    ])
    await send(`${OTHER}/sign-out`, { cookie: here, form: { everywhere: 'true' } })
    expect(await who(here)).toBe('reader')
  })
})
