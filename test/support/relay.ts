import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { afterAll, beforeAll, beforeEach } from 'vitest'

/** Ways for the road to the gateway to fail. `forward` has the gateway run the batch, and gives its answer. */
export const FAULTS = {
  'hangs up before passing it on': (_, response) => response.destroy(),
  'hangs up after the database has answered': async (forward, response) => {
    await forward()
    response.destroy()
  },
  'cuts the answer short': async (forward, response) => {
    const { headers, body } = await forward()
    response.writeHead(200, headers).write(body.subarray(0, 9), () => response.destroy())
  },
  'ends the answer early': async (forward, response) => {
    const { headers, body } = await forward()
    response.writeHead(200, headers).end(body.subarray(0, 9))
  },
  'never answers': (forward) => forward(),
  'stalls halfway through the answer': async (forward, response) => {
    const { headers, body } = await forward()
    response.writeHead(200, headers).write(body.subarray(0, 9))
  },
  "gives a proxy's 502": async (forward, response) => {
    await forward()
    response.writeHead(502).end('<h1>Bad gateway</h1>')
  },
  redirects: (_, response) => response.writeHead(307, { location: '/again' }).end(),
}

async function pass(forward, response) {
  const { status, headers, body } = await forward()
  response.writeHead(status, headers).end(body)
}

/** A server in front of the gateway that counts round trips, and meets each with the next of `faults`. */
export function serveRelay(gateway) {
  const handling = new Set()
  const server = createServer((request, response) => {
    relay.trips++
    const forward = async () => {
      const { authorization, 'rotas-gateway': version } = request.headers
      const answer = await gateway.fetch('/', {
        method: request.method,
        headers: { authorization, 'rotas-gateway': version },
        body: await buffer(request),
      })
      const headers = { 'rotas-gateway': answer.headers.get('rotas-gateway') }
      return { status: answer.status, headers, body: Buffer.from(await answer.arrayBuffer()) }
    }
    const fault = relay.faults.shift() ?? pass
    const handled = Promise.try(fault, forward, response).catch(() => response.destroy())
    handling.add(handled)
    void handled.then(() => handling.delete(handled))
  })
  // Closing an idle connection would race with its reuse, and be a fault that no test asked for.
  server.keepAliveTimeout = 0
  const relay = {
    url: undefined,
    trips: 0,
    faults: [],
    /** Waits until the gateway has run all that it was sent. */
    settle: () => Promise.all(handling),
    async start() {
      await once(server.listen(relay.url ? new URL(relay.url).port : 0, '127.0.0.1'), 'listening')
      relay.url = `http://127.0.0.1:${server.address().port}`
    },
    async stop() {
      const closed = once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
  beforeAll(relay.start)
  beforeEach(() => void Object.assign(relay, { trips: 0, faults: [] }))
  afterAll(relay.stop)
  return relay
}
