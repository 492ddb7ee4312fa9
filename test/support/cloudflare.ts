import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { DatabaseSync } from 'node:sqlite'
import { randomUUID } from 'node:crypto'
import { onTestFinished } from 'vitest'

class Refusal extends Error {
  constructor(status, code, message) {
    super(message)
    Object.assign(this, { status, code })
  }
}

/** Runs SQL as D1 does: all of it or none. */
function query(sqlite, sql) {
  sqlite.exec('begin')
  try {
    const results = /^\s*select/i.test(sql) ? sqlite.prepare(sql).all() : (sqlite.exec(sql) ?? [])
    sqlite.exec('commit')
    return [{ success: true, results, meta: { duration: 0 } }]
  } catch (error) {
    sqlite.exec('rollback')
    throw new Refusal(400, 7500, `${error.message}: SQLITE_ERROR`)
  }
}

/**
 * As much of Cloudflare's API as a release uses, on loopback, for one test. `events` lists what changed, in
 * order. `answer(body)` may give a result in the API's place.
 */
export async function fakeCloudflare(answer = () => undefined) {
  const cloud = { databases: [], workers: new Map(), events: [], requests: [] }

  cloud.addDatabase = (fields) => {
    const database = { uuid: randomUUID(), ...fields, sqlite: new DatabaseSync(':memory:') }
    cloud.databases.push(database)
    return database
  }

  function find(key) {
    const database = cloud.databases.find(({ uuid, name }) => key === uuid || key === name)
    if (!database) throw new Refusal(404, 7404, `The database ${key} could not be found`)
    return database
  }

  async function d1(request, [key, action], { searchParams }) {
    if (action === 'query') {
      const { sql } = await request.json()
      const { name, sqlite } = find(key)
      const result = query(sqlite, sql)
      const migration = /values \('(.*\.sql)'\)/i.exec(sql)?.[1]
      if (migration) cloud.events.push(`migrate ${name} ${migration}`)
      return result
    }
    if (key) return find(key)
    if (request.method === 'GET') {
      const [page, size] = ['page', 'per_page'].map((name) => Number(searchParams.get(name)))
      return cloud.databases.slice((page - 1) * size, page * size)
    }
    const fields = await request.json()
    if (cloud.databases.some(({ name }) => name === fields.name)) throw new Refusal(400, 7502, 'It exists')
    cloud.events.push(`create ${fields.name}`)
    return cloud.addDatabase(fields)
  }

  async function upload(name, request) {
    const { bindings } = JSON.parse((await request.formData()).get('metadata'))
    const kept = (binding) => cloud.workers.get(name).bindings.find((old) => old.name === binding.name)
    cloud.workers.set(name, {
      bindings: bindings.map((each) =>
        each.type === 'inherit' ? kept(each) : { id: each.database_id, ...each },
      ),
    })
  }

  async function workers(request, [kind, name, action]) {
    if (kind === 'subdomain') return { subdomain: 'example' }
    if (action === 'assets-upload-session') return { jwt: 'assets', buckets: [] }
    if (action === 'subdomain') return { enabled: true, previews_enabled: true }
    // A new Worker is put; a later one is uploaded as a version, and then deployed.
    const isPut = request.method === 'PUT' && !action
    if (isPut || (request.method === 'POST' && action === 'versions')) await upload(name, request)
    if (isPut || (request.method === 'POST' && action === 'deployments')) {
      const databases = cloud.workers.get(name).bindings.filter(({ type }) => type === 'd1')
      cloud.events.push(['deploy', name, ...databases.map(({ id }) => find(id).name)].join(' '))
    }
    if (request.method !== 'GET') return { id: randomUUID(), resources: { script: {} } }
    if (!cloud.workers.has(name)) throw new Refusal(404, 10007, 'This Worker does not exist')
    if (kind === 'services') return { default_environment: { script: { last_deployed_from: 'wrangler' } } }
    if (kind === 'workers') return { subdomain: { enabled: true, previews_enabled: true } }
    if (action === 'deployments') return { deployments: [] }
    return action === 'secrets' ? [] : cloud.workers.get(name)
  }

  async function respond(incoming) {
    const url = new URL(incoming.url, 'http://localhost')
    const { method, headers } = incoming
    const body = await buffer(incoming)
    cloud.requests.push(`${method} ${url.pathname}`)
    if (headers.authorization !== 'Bearer dummy') throw new Refusal(400, 6003, 'Invalid request headers')
    const request = new Request(url, { method, headers, body: method === 'GET' ? undefined : body })
    const [product, ...rest] = url.pathname.split('/').slice(3)
    const given = answer(body.toString())
    if (given) return given
    if (product === 'd1') return d1(request, rest.slice(1), url)
    if (product === 'workers') return workers(request, rest)
    throw new Refusal(404, 7003, `No route for ${method} ${url.pathname}`)
  }

  const server = createServer(async (incoming, outgoing) => {
    const [status, fields] = await respond(incoming).then(
      (result) => [200, { success: true, errors: [], result }],
      ({ status = 400, code, message }) => [status, { success: false, errors: [{ code, message }] }],
    )
    outgoing.writeHead(status, { 'content-type': 'application/json' })
    outgoing.end(JSON.stringify({ messages: [], ...fields }))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close())

  cloud.variables = {
    CLOUDFLARE_API_BASE_URL: `http://127.0.0.1:${server.address().port}`,
    CLOUDFLARE_API_TOKEN: 'dummy',
    CLOUDFLARE_ACCOUNT_ID: 'account',
    WRANGLER_SEND_ERROR_REPORTS: 'false',
  }
  return cloud
}
