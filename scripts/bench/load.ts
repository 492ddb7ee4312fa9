// A load generator for loopback. It writes prepared bytes and checks each answer, and so outruns the server.
import { get } from 'node:http'
import { connect, type Socket } from 'node:net'
import { text } from 'node:stream/consumers'

/** A request, and the body that a 200 must have. */
export interface Exchange {
  request: Buffer
  body: string
}

export function exchange(method: string, path: string, body: string, headers = ''): Exchange {
  const length = method === 'GET' ? '' : 'Content-Length: 0\r\n'
  const request = Buffer.from(`${method} ${path} HTTP/1.1\r\nHost: localhost\r\n${length}${headers}\r\n`)
  return { request, body: Buffer.from(body).toString('latin1') }
}

/** What a server answers to GET for the host that `exchange` names. */
export function fetchBody(url: URL, path: string, headers: string): Promise<string> {
  const lines = `Host: localhost\r\n${headers}`.trim().split(/\r\n|: /)
  return new Promise((resolve, reject) => {
    get(new URL(path, url), { headers: lines }, (response) => resolve(text(response))).on('error', reject)
  })
}

/** The body of a response, or `undefined` while some of it has yet to arrive. */
function bodyOf(received: string): string | undefined {
  const start = received.indexOf('\r\n\r\n') + 4
  if (start < 4) return undefined
  if (!received.startsWith('HTTP/1.1 200')) throw new Error(`The server answered ${received}`)
  const length = /content-length: (\d+)/i.exec(received.slice(0, start))?.[1]
  if (length) return received.length - start < Number(length) ? undefined : received.slice(start)
  if (!received.endsWith('\r\n0\r\n\r\n')) return undefined
  let body = ''
  for (let at = start, size; (size = parseInt(received.slice(at, at + 8), 16)) > 0; at += size + 2) {
    at = received.indexOf('\r\n', at) + 2
    body += received.slice(at, at + size)
  }
  return body
}

/** Sends `count` of these requests in turn, over several connections that each wait for an answer. */
export async function load(
  url: URL,
  exchanges: Exchange[],
  count: number,
  connections: number,
): Promise<void> {
  if (url.hostname !== '127.0.0.1') throw new RangeError(`Load goes only to loopback, not to ${url.host}`)
  let sent = 0
  const drive = (socket: Socket): Promise<void> =>
    new Promise((resolve, reject) => {
      let [received, due] = ['', '']
      const next = (): void => {
        if (sent === count) return resolve()
        const { request, body } = exchanges[sent++ % exchanges.length]
        ;[received, due] = ['', body]
        socket.write(request)
      }
      socket.on('error', reject).on('end', () => reject(new Error('The server closed a connection')))
      socket.on('data', (chunk: Buffer) => {
        try {
          const body = bodyOf((received += chunk.toString('latin1')))
          if (body === due) next()
          else if (body !== undefined) throw new Error(`The server answered\n${body}\nand not\n${due}`)
        } catch (error) {
          reject(error)
        }
      })
      next()
    })
  const sockets = Array.from({ length: connections }, () =>
    connect({ host: url.hostname, port: Number(url.port), noDelay: true }),
  )
  try {
    await Promise.all(sockets.map(drive))
  } finally {
    for (const socket of sockets) socket.destroy()
  }
}
