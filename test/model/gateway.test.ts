import { beforeAll, beforeEach, describe, expect, test } from 'vitest'
import worker, { gateway } from '../../src/model/drivers/gateway/index.ts'
import { mapper, ModelError } from '../../src/model/index.ts'
import { SECRET, serveGateway } from '../support/gateway.ts'
import { FAULTS, serveRelay } from '../support/relay.ts'
import { thrownBy } from './drivers.ts'

const app = serveGateway({ 'migrations/1.sql': 'create table note (id integer primary key, text text);' })
const relay = serveRelay(app)
const stored = async () => (await app.db.prepare('select text from note').raw()).flat()
beforeEach(() => app.db.exec('delete from note'))

const INSERT = { sql: "insert into note (text) values ('x')", params: [] }
const HEADERS = { authorization: `Bearer ${SECRET}`, 'rotas-gateway': '1' }
const batch = (...statements) => JSON.stringify({ statements })
const post = (body, headers = HEADERS) => ({ method: 'POST', headers, body, duplex: 'half' })

describe('the gateway', () => {
  test('runs a batch in the first version of the format', async () => {
    const select = { sql: 'select ?1 as a, hex(?2) as b, ?2 as c', params: ['é', { bytes: 'AP8=' }] }
    const response = await app.fetch('/', post(batch(select)))
    expect(response.headers.get('cache-control')).toBe('no-store')
    expect(await response.json()).toEqual({
      results: [{ columns: ['a', 'b', 'c'], rows: [['é', '00FF', { bytes: 'AP8=' }]] }],
    })
  })

  test.each([
    undefined,
    '',
    'Bearer ',
    'Bearer undefined',
    SECRET,
    `Bearer ${SECRET}x`,
    `Bearer ${SECRET.slice(0, -1)}`,
  ])('refuses the authorization %j', async (authorization) => {
    const headers = { 'rotas-gateway': '1', ...(authorization === undefined ? {} : { authorization }) }
    expect((await app.fetch('/', post(batch(INSERT), headers))).status).toBe(401)
    expect((await app.fetch('/any', { headers })).status).toBe(401)
    expect(await stored()).toEqual([])
  })

  test.each([undefined, '', ' '.repeat(40), 'short'])(
    'refuses everything if its secret is %j',
    async (secret) => {
      const request = new Request(
        app.url,
        post(batch(INSERT), { ...HEADERS, authorization: `Bearer ${secret}` }),
      )
      const response = await worker.fetch(request, { DB: app.db, ROTAS_GATEWAY_SECRET: secret })
      expect([response.status, await response.text()]).toEqual([
        503,
        expect.stringContaining('no usable secret'),
      ])
      expect(await stored()).toEqual([])
    },
  )

  test('says so if it has no database', async () => {
    const request = new Request(app.url, post(batch(INSERT)))
    const response = await worker.fetch(request, { ROTAS_GATEWAY_SECRET: `${SECRET}\n` })
    expect([response.status, await response.text()]).toEqual([503, expect.stringContaining('no database')])
  })

  test.each([
    ['another method', { headers: HEADERS }, 405],
    ['another version', post(batch(INSERT), { ...HEADERS, 'rotas-gateway': '2' }), 400],
    ['no body', post(), 400],
    ['null', post('null'), 400],
    ['no statements', post(batch()), 400],
    ['bad UTF-8', post(Buffer.from(batch(INSERT).replace('x', '\xff'), 'latin1')), 400],
    ['a statement that is not one', post(batch(INSERT, null)), 400],
    ['a list as a value', post(batch(INSERT, { sql: 'select ?1', params: [[1]] })), 400],
    ['bad base64', post(batch(INSERT, { sql: 'select ?1', params: [{ bytes: '!' }] })), 400],
    ['too many statements', post(batch(...Array(10_001).fill(INSERT))), 413],
  ])('refuses %s, and runs none of it', async (_, init, status) => {
    expect((await app.fetch('/', init)).status).toBe(status)
    expect(await stored()).toEqual([])
  })

  test('stops reading an endless body at its limit', async () => {
    let mebibytes = 0
    const body = new ReadableStream({
      pull: (controller) => (mebibytes++, controller.enqueue(new Uint8Array(2 ** 20).fill(32))),
    })
    const env = { DB: app.db, ROTAS_GATEWAY_SECRET: SECRET }
    expect((await worker.fetch(new Request(app.url, post(body)), env)).status).toBe(413)
    expect(mebibytes).toBeLessThan(20)
  })
})

describe('its driver', () => {
  const options = { secret: SECRET, timeout: 60_000 }
  const shared = mapper()
  const notes = shared.new('note')
  const connect = (more) => void (shared.conn = gateway({ url: relay.url, ...options, ...more }))
  beforeAll(() => (connect(), notes.describe()))
  beforeEach(() => connect())

  test.each([
    [{ url: undefined }, /ROTAS_GATEWAY_URL/],
    [{ url: 'gateway.example.com' }, /https:/],
    [{ url: 'http://gateway.example.com' }, /https:/],
    [{ url: 'http://localhost.example.com' }, /https:/],
    [{ url: 'https://me:hidden@example.com' }, /no password/],
    [{ secret: undefined }, /ROTAS_GATEWAY_SECRET/],
    [{ secret: `${SECRET}\nhidden` }, /ROTAS_GATEWAY_SECRET/],
    [{ timeout: NaN }, /milliseconds/],
    [{ timeout: 2 ** 31 }, /milliseconds/],
  ])('refuses the options %j, without quoting them', async (bad, message) => {
    const error = await thrownBy(() => connect(bad))
    expect(error.message).toMatch(message)
    expect(error.message).not.toContain('hidden')
  })

  const isSlow = (fault) => /never|stalls/.test(fault)

  test.each([
    ['hangs up before passing it on', /broke off/, []],
    ['hangs up after the database has answered', /broke off/, ['once']],
    ['cuts the answer short', /broke off/, ['once']],
    ['ends the answer early', /cut short/, ['once']],
    ['never answers', /did not answer within 1500 ms/, ['once']],
    ['stalls halfway through the answer', /did not answer within 1500 ms/, ['once']],
    ["gives a proxy's 502", /status 502/, ['once']],
    ['redirects', /status 307/, []],
  ])(
    'sends a write once, and says that it is in doubt, when the gateway %s',
    async (fault, message, rows) => {
      if (isSlow(fault)) connect({ timeout: 1500 })
      relay.faults = [FAULTS[fault]]
      const error = await thrownBy(() => notes.new({ text: 'once' }).save())
      expect(error).toBeInstanceOf(ModelError)
      expect(error.message).toMatch(message)
      expect(error.message).toMatch(/^The D1 gateway at http:.*may have been made, so it was not repeated/)
      await relay.settle()
      expect([relay.trips, await stored()]).toEqual([1, rows])
    },
  )

  test('tries reads again after a cut, twice at most', async () => {
    relay.faults = [FAULTS['cuts the answer short'], FAULTS["gives a proxy's 502"]]
    expect(await Promise.all([notes.count(), notes.findAll()])).toEqual([0, []])
    relay.faults = Array(9).fill(FAULTS['hangs up before passing it on'])
    await expect(Promise.all([notes.count(), notes.findAll()])).rejects.toThrow(/broke off[^(]*$/)
    expect(relay.trips).toBe(6)
  })

  test('does not wait a second time for reads that timed out', async () => {
    let trips = 0
    connect({ timeout: 50 })
    shared.logging = () => trips++
    relay.faults = [() => {}]
    const settled = await Promise.allSettled([notes.count(), notes.findAll()])
    shared.logging = false
    expect(settled.map(({ reason }) => reason.message)).toEqual(
      Array(2).fill(`The D1 gateway at ${relay.url} did not answer within 50 ms`),
    )
    expect(trips).toBe(2)
  })

  test('says that a stopped gateway cannot be reached, and works again once it is back', async () => {
    await relay.stop()
    const unreached = `The D1 gateway at ${relay.url} cannot be reached (ECONNREFUSED); check that it is running there`
    const errors = [
      await thrownBy(() => notes.count()),
      await thrownBy(() => notes.new({ text: 'a' }).save()),
    ]
    await relay.start()
    expect(errors.map(({ message }) => message)).toEqual([unreached, unreached])
    await notes.new({ text: 'b' }).save()
    expect(await stored()).toEqual(['b'])
  })

  test('with the wrong secret, says so after one trip', async () => {
    connect({ secret: `${SECRET}!` })
    await expect(Promise.all([notes.count(), notes.findAll()])).rejects.toThrow(/refused the secret/)
    await expect(notes.new().save()).rejects.toThrow(/the same ROTAS_GATEWAY_SECRET$/)
    expect(relay.trips).toBe(2)
  })

  test("says what to do about a statement over D1's limit", async () => {
    await expect(notes.count(`${'id = id or '.repeat(5000)}id = 1`)).rejects.toThrow(
      /100,000 bytes of SQL; shorten/,
    )
  })

  test('refuses a batch over the limit without sending it', async () => {
    const rows = Array(9).fill({ text: 'x'.repeat(1_900_000) })
    await expect(notes.insertAll(rows)).rejects.toThrow(/at most 16 MiB.*smaller parts$/)
    const wide = Array(9).fill({ text: 'é'.repeat(950_000) })
    await expect(notes.insertAll(wide)).rejects.toThrow(/at most 16 MiB/)
    // More than a string can hold, were it made into a body.
    const huge = Array(1000).fill({ sql: 'select ?', params: [rows[0].text] })
    await expect(gateway({ url: relay.url, secret: SECRET }).run(huge)).rejects.toThrow(/at most 16 MiB/)
    expect(relay.trips).toBe(0)
    expect(await notes.insertAll(rows.slice(1))).toBe(8)
  })
})
