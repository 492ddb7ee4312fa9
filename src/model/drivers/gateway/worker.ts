import { isSameDigest, sha256 } from '../../../bytes/digest.ts'
import { hex } from '../../../bytes/hex.ts'
import { utf8 } from '../../../bytes/utf8.ts'
import type { Statement } from '../../driver.ts'
import { d1, type D1Connection } from '../d1.ts'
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

interface Env {
  DB?: D1Connection
  ROTAS_GATEWAY_SECRET?: string
}

function answer(status: number, body: object, more?: Record<string, string>): Response {
  const headers = { [VERSION_HEADER]: VERSION, 'cache-control': 'no-store', ...more }
  return Response.json(body, { status, headers })
}

function refuse(status: number, error: string, headers?: Record<string, string>): Response {
  return answer(status, { error }, headers)
}

/** Compares digests, so the time taken tells neither the secret's length nor its start. */
async function isSame(given: string, wanted: string): Promise<boolean> {
  const [a, b] = await Promise.all([sha256(utf8(given)), sha256(utf8(wanted))])
  return isSameDigest(hex(a), hex(b))
}

/** Counts as it reads, since a body need not declare its length. */
async function readText({ body, headers }: Request): Promise<string> {
  const check = (bytes: number): void => {
    if (excess(bytes)) throw new RangeError(excess(bytes))
  }
  check(Number(headers.get('content-length') ?? 0))
  const decoder = new TextDecoder('utf-8', { fatal: true })
  let text = ''
  let bytes = 0
  for await (const chunk of body ?? []) {
    check((bytes += chunk.length))
    text += decoder.decode(chunk, { stream: true })
  }
  return text + decoder.decode()
}

function parseStatements(text: string): Statement[] {
  const statements: unknown = JSON.parse(text)?.statements
  if (!Array.isArray(statements) || statements.length === 0)
    throw new TypeError('send { "statements": [{ "sql", "params" }] }')
  if (excess(0, statements.length)) throw new RangeError(excess(0, statements.length))
  return statements.map((statement) => {
    if (typeof statement?.sql !== 'string' || !Array.isArray(statement.params))
      throw new TypeError('a statement has a string "sql" and a list "params"')
    return { sql: statement.sql, params: statement.params.map(fromSent) }
  })
}

async function serve(request: Request, { DB, ROTAS_GATEWAY_SECRET }: Env): Promise<Response> {
  const secret = usableSecret(ROTAS_GATEWAY_SECRET)
  if (!secret)
    return refuse(
      503,
      `The D1 gateway has no usable secret; run "wrangler secret put ROTAS_GATEWAY_SECRET" for it, with ${SECRET_RULE}`,
    )
  if (!(await isSame(request.headers.get('authorization') ?? '', `Bearer ${secret}`)))
    return refuse(401, 'The D1 gateway refused the secret; give both sides the same ROTAS_GATEWAY_SECRET', {
      'www-authenticate': 'Bearer',
    })
  if (request.method !== 'POST') return refuse(405, 'The D1 gateway takes only POST', { allow: 'POST' })
  if (request.headers.get(VERSION_HEADER) !== VERSION)
    return refuse(
      400,
      `The D1 gateway speaks version ${VERSION}; deploy it again with the app's release of Rotas`,
    )
  if (typeof DB?.prepare !== 'function')
    return refuse(503, 'The D1 gateway has no database; give it [[d1_databases]] with binding = "DB"')

  let statements: Statement[]
  try {
    statements = parseStatements(await readText(request))
  } catch (error) {
    if (error instanceof RangeError) return refuse(413, error.message)
    return refuse(400, `The D1 gateway cannot read this request: ${(error as Error).message}`)
  }
  const outcome = await d1(DB)
    .run(statements)
    .catch((error: Error) => error)
  if (!Array.isArray(outcome)) return refuse(DATABASE_FAILED, outcome.message)
  return answer(200, {
    results: outcome.map(({ columns, rows }) => ({ columns, rows: rows.map((row) => row.map(toSent)) })),
  })
}

/** The gateway: a Worker that runs batches on its `DB` binding for whoever holds `ROTAS_GATEWAY_SECRET`. */
export default { fetch: serve }
