import { afterEach, describe, expect, test, vi } from 'vitest'
import netlify from '../../src/adapters/netlify.ts'
import vercel from '../../src/adapters/vercel.ts'

const site = {
  files: [],
  redirects: [],
  prettyHtml: true,
  appFirst: false,
  needsDatabase: true,
  vars: { A: 'var', B: 'var' },
}
const bundleOf = (fetch) => ({ app: { fetch }, site, folder: '.' })

/** Each calls an adapter as its platform does. */
const PLATFORMS = {
  vercel(fetch, headers, { ip, country, waitUntil } = {}) {
    vi.stubGlobal(Symbol.for('@vercel/request-context'), { get: () => ({ waitUntil }) })
    const forwarded = {
      'x-forwarded-host': 'www.example.com',
      'x-forwarded-proto': 'https',
      ...(ip && { 'x-real-ip': ip, 'x-vercel-ip-country': country }),
    }
    const { fetch: unbound } = vercel(bundleOf(fetch))
    return unbound(new Request('http://127.0.0.1:3000//a?b', { headers: { ...headers, ...forwarded } }))
  },
  netlify(fetch, headers, { ip = '', country, waitUntil } = {}) {
    const context = { ip, geo: country ? { country: { code: country } } : {}, waitUntil }
    return netlify(bundleOf(fetch))(new Request('https://www.example.com//a?b', { headers }), context)
  },
}

const listeners = process.listeners('unhandledRejection')
afterEach(() => {
  vi.unstubAllEnvs()
  vi.unstubAllGlobals()
  vi.restoreAllMocks()
  for (const each of process.listeners('unhandledRejection'))
    if (!listeners.includes(each)) process.off('unhandledRejection', each)
})

describe.each(Object.entries(PLATFORMS))('the adapter for %s', (_, call) => {
  const claims = { 'cf-connecting-ip': '192.0.2.66', 'cf-ipcountry': 'XX', 'x-forwarded-for': '192.0.2.66' }
  const told = ({ url, headers, cf }) => [
    url,
    headers.get('cf-connecting-ip'),
    headers.get('cf-ipcountry'),
    cf,
  ]

  test("takes the visitor's address and country from the platform, never from the client", async () => {
    const url = 'https://www.example.com//a?b'
    expect(await call(told, claims, { ip: '203.0.113.9', country: 'PT' })).toEqual([
      url,
      '203.0.113.9',
      'PT',
      { country: 'PT' },
    ])
    expect(await call(told, claims)).toEqual([url, null, null, {}])
  })

  test("puts the environment over wrangler's vars, and under the bindings", async () => {
    vi.stubEnv('B', 'environment')
    vi.stubEnv('DB', 'text')
    expect(await call((_, { A, B, DB }) => [A, B, typeof DB.run])).toEqual(['var', 'environment', 'function'])
  })

  test('has the platform wait for work, for what that adds, and past what fails', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const gate = Promise.withResolvers()
    const events = []
    const kept = []
    const fetch = (_, __, context) => {
      const second = () => new Promise((resolve) => setTimeout(resolve)).then(() => events.push('second'))
      context.waitUntil(Promise.reject('failed'))
      context.waitUntil(gate.promise.then(() => context.waitUntil(second())))
    }
    await call(fetch, {}, { waitUntil: (work) => kept.push(work) })
    const released = Promise.all(kept).then(() => events.push('released'))
    gate.resolve()
    await released
    expect([events, log.mock.calls]).toEqual([['second', 'released'], [['failed']]])
  })

  test.each([
    [{}, /^There is no database; set ROTAS_GATEWAY_URL .* ROTAS_SQLITE_FILE/],
    [{ ROTAS_GATEWAY_URL: 'https://example.com', ROTAS_SQLITE_FILE: 'a.db' }, /two databases/],
    [{ ROTAS_GATEWAY_URL: 'https://example.com' }, /ROTAS_GATEWAY_SECRET/],
    [
      {
        ROTAS_GATEWAY_URL: 'https://example.com',
        ROTAS_GATEWAY_SECRET: 'x'.repeat(32),
        ROTAS_GATEWAY_TIMEOUT: '5s',
      },
      /milliseconds/,
    ],
  ])('with the environment %j, a query says what is wrong', async (variables, message) => {
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value)
    await expect(call((_, { DB }) => DB.run([]))).rejects.toThrow(message)
  })
})
