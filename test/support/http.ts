import { request } from 'node:http'
import { buffer } from 'node:stream/consumers'

/** Sends a request to a running app as `fetch` cannot: for any host, and with its path exactly as written. */
export function send({ origin }, host, path, { method = 'GET', headers = {}, body = undefined } = {}) {
  const type = body === undefined ? {} : { 'content-type': 'application/x-www-form-urlencoded' }
  const { hostname, port } = new URL(origin)
  return new Promise((resolve, reject) => {
    const options = { hostname, port, path, method, headers: { ...(host && { host }), ...type, ...headers } }
    request(options, async (response) => {
      const text = (await buffer(response)).toString()
      resolve({ status: response.statusCode, headers: response.headers, text })
    })
      .on('error', reject)
      .end(body?.toString())
  })
}
