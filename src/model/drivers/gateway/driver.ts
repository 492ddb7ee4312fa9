import type { Driver, Result, Statement } from '../../driver.ts'
import { ModelError } from '../../error.ts'
import type { Outage } from '../../failure.ts'
import {
  DATABASE_FAILED,
  excess,
  fromSent,
  SECRET_RULE,
  toSent,
  usableSecret,
  VERSION,
  VERSION_HEADER,
} from './wire.ts'

/** What `gateway` takes. */
export interface GatewayOptions {
  /** Where the gateway is deployed. It must be `https:`, unless it is on this machine. */
  url: string | undefined
  /** The gateway's `ROTAS_GATEWAY_SECRET`. */
  secret: string | undefined
  /** How many milliseconds a round trip may take, to the end of its answer. 10,000 by default. */
  timeout?: number
}

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/
/** Node's codes for a connection that was never made, so that nothing can have been sent. */
const UNREACHED = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$|CERT/
/** A timer that is set for longer fires at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1

function outage(message: string, kind: Outage['outage'], cause?: unknown): Outage {
  return Object.assign(new Error(message, { cause }), { outage: kind })
}

function addressOf(url: string | undefined): URL {
  const address = URL.parse(url ?? '')
  const isPrivate =
    address?.protocol === 'https:' || (address?.protocol === 'http:' && LOOPBACK.test(address.hostname))
  if (address && isPrivate && !address.username && !address.password) return address
  throw new ModelError(
    "The D1 gateway's URL must start with https:// (or http://localhost) and hold no password; check ROTAS_GATEWAY_URL",
  )
}

/** What is plainly too large is refused before it is copied into a body. */
function encode(statements: Statement[]): Uint8Array<ArrayBuffer> {
  const check = (bytes: number): void => {
    const tooMuch = excess(bytes, statements.length)
    if (tooMuch) throw new Error(tooMuch)
  }
  let least = 0
  for (const { sql, params } of statements) {
    for (const value of params) least += (value as { length?: number } | null)?.length ?? 0
    check((least += sql.length))
  }
  const sent = statements.map(({ sql, params }) => ({ sql, params: params.map(toSent) }))
  const body = new TextEncoder().encode(JSON.stringify({ statements: sent }))
  check(body.length)
  return body
}

function connectionFailure(error: Error, name: string): Outage {
  const { code = '', message } = (error.cause ?? error) as Error & { code?: string }
  return UNREACHED.test(code)
    ? outage(`${name} cannot be reached (${code}); check that it is running there`, 'unsent', error)
    : outage(`${name} broke off before it had answered: ${message}`, 'lost', error)
}

function readAnswer({ status, headers }: Response, text: string, count: number, name: string): Result[] {
  if (!headers.has(VERSION_HEADER)) {
    const message = `${name} gave status ${status} and no gateway's answer; check its URL and its logs`
    throw outage(message, status >= 500 ? 'lost' : 'unknown')
  }
  let error: unknown
  try {
    const body = JSON.parse(text) as { error?: unknown; results?: Result[] }
    error = body.error
    if (status === 200 && body.results?.length === count)
      return body.results.map(({ columns, rows }) => ({
        columns,
        rows: rows.map((row) => row.map(fromSent)),
      }))
  } catch {
    // Told of below, like an answer of the wrong shape.
  }
  if (typeof error !== 'string') throw outage(`${name} gave an answer that is cut short or garbled`, 'lost')
  throw status === DATABASE_FAILED ? new Error(error) : outage(error, 'refused')
}

/** A driver that reaches D1 from outside Cloudflare, through a deployed gateway. It sends each batch once. */
export function gateway({ url, secret, timeout = 10_000 }: GatewayOptions): Driver {
  const address = addressOf(url)
  const token = usableSecret(secret)
  if (!token)
    throw new ModelError(`The D1 gateway's secret must be ${SECRET_RULE}; check ROTAS_GATEWAY_SECRET`)
  if (!Number.isInteger(timeout) || timeout < 1 || timeout > LONGEST_TIMEOUT)
    throw new ModelError("The D1 gateway's time-out must be a whole number of milliseconds, such as 10000")
  const name = `The D1 gateway at ${address.origin}`
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': 'application/json',
    [VERSION_HEADER]: VERSION,
  }

  return {
    async run(statements) {
      if (statements.length === 0) return []
      const body = encode(statements)

      const signal = AbortSignal.timeout(timeout)
      let response: Response
      let text: string
      try {
        // A redirect that was followed would send the batch a second time, and to who knows where.
        response = await fetch(address, { method: 'POST', headers, body, signal, redirect: 'manual' })
        text = await response.text()
      } catch (error) {
        if (signal.aborted) throw outage(`${name} did not answer within ${timeout} ms`, 'unknown', error)
        throw connectionFailure(error as Error, name)
      }
      return readAnswer(response, text, statements.length, name)
    },
  }
}
