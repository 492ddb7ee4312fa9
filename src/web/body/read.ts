import type { HonoRequest } from 'hono'
import { bodyKind, type Limits } from '../limits.ts'
import { Refused } from '../refusal.ts'
import { parameterOf } from './charset.ts'
import { parseForm } from './form.ts'
import { parseJson } from './json.ts'
import { parseMultipart } from './multipart.ts'

/** A form's fields or a JSON value. Any other body gives `undefined`, and is left unread. */
export async function readBody(request: HonoRequest, limits: Limits): Promise<unknown> {
  const kind = bodyKind(request.raw)
  if (kind === 'other' || request.method === 'GET' || request.method === 'HEAD') return undefined
  if (!/^(?:identity)?$/i.test(request.header('content-encoding') ?? ''))
    throw new Refused(415, 'The body is compressed; send it with no Content-Encoding')
  const type = request.header('content-type')!
  // Hono keeps what it reads, so middleware and mounted apps can read the body too.
  const bytes = new Uint8Array(await request.arrayBuffer())
  if (kind === 'multipart') return parseMultipart(bytes, type, limits.fields)
  const charset = parameterOf(type, 'charset')
  return kind === 'json' ? parseJson(bytes, charset, limits) : parseForm(bytes, charset, limits.fields)
}
