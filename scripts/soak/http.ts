// A client that sends a request as it is written. `fetch` would mend a malformed one, and cannot name a host.
import { once } from 'node:events'
import { Agent, type ClientRequest, type IncomingHttpHeaders, request } from 'node:http'
import { setImmediate, setTimeout } from 'node:timers/promises'

export interface Question {
  path: string
  method?: string
  headers?: Record<string, string>
  body?: string | Buffer
  /** Sends the body with no declared length. */
  isChunked?: boolean
  /** Pauses after each piece of the body. */
  isSlow?: boolean
}

export interface Answer {
  status: number
  headers: IncomingHttpHeaders
  text: string
}

const TIMEOUT_MS = 20_000
const PIECE = 65_536

const agent = new Agent({ keepAlive: true, timeout: 2000 })

/** Writes as a client does that watches for an early answer. */
async function write(outgoing: ClientRequest, body: Buffer, isSlow = false): Promise<void> {
  let at = 0
  for (; at + PIECE < body.length; at += PIECE) {
    if (!outgoing.write(body.subarray(at, at + PIECE))) await once(outgoing, 'drain')
    await (isSlow ? setTimeout(1) : setImmediate())
    if (outgoing.destroyed) return
  }
  outgoing.end(body.subarray(at))
}

export function send(origin: URL, { path, body, isChunked, isSlow, ...question }: Question): Promise<Answer> {
  const bytes = typeof body === 'string' ? Buffer.from(body) : body
  const headers = { ...(bytes && !isChunked && { 'content-length': `${bytes.length}` }), ...question.headers }
  const method = question.method ?? (bytes ? 'POST' : 'GET')
  return new Promise((resolve, reject) => {
    const outgoing = request(origin, { agent, path, method, headers }, (incoming) => {
      const pieces: Buffer[] = []
      incoming.on('data', (piece) => pieces.push(piece)).on('error', reject)
      incoming.on('end', () => {
        resolve({
          status: incoming.statusCode!,
          headers: incoming.headers,
          text: Buffer.concat(pieces).toString(),
        })
        // workerd hangs up on a body that was left unread.
        if (bytes && incoming.statusCode! >= 400) outgoing.destroy()
      })
    })
    outgoing.on('error', reject)
    outgoing.setTimeout(TIMEOUT_MS, () => outgoing.destroy(new Error(`no answer in ${TIMEOUT_MS} ms`)))
    if (bytes) write(outgoing, bytes, isSlow).catch(reject)
    else outgoing.end()
  })
}

export const JSON_TYPE = { 'content-type': 'application/json' }
export const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' }
export const MULTIPART_TYPE = { 'content-type': 'multipart/form-data; boundary=cut' }

/** A multipart body, from each part's disposition and content. */
export function multipart(parts: [disposition: string, content: string][]): string {
  const each = parts.map(
    ([head, text]) => `--cut\r\ncontent-disposition: form-data; ${head}\r\n\r\n${text}\r\n`,
  )
  return `${each.join('')}--cut--`
}

/** The cookies that an answer sets, as a client sends them back. */
export function cookiesOf({ headers }: Answer): string {
  return (headers['set-cookie'] ?? []).map((line) => line.split(';')[0]).join('; ')
}
