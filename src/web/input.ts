import type { HonoRequest } from 'hono'
import { HTTPException } from 'hono/http-exception'
import { gather, parseQuery } from '../router/pairs.ts'

/** Fields by name: strings, files, lists of them where a name is repeated, or whatever JSON held. */
export type Input = Record<string, unknown>

function badRequest(message: string, cause?: unknown): never {
  throw new HTTPException(400, { message, cause })
}

/** The fields of a form or a JSON object. Any other body has none, and is left unread. */
export async function readBody(request: HonoRequest): Promise<Input> {
  const type = (request.header('content-type') ?? '').split(';')[0].trim().toLowerCase()
  if (request.method === 'GET' || request.method === 'HEAD') return {}
  if (type === 'application/x-www-form-urlencoded') return parseQuery(await request.text())
  if (type === 'multipart/form-data') {
    try {
      return gather(await request.formData())
    } catch (cause) {
      badRequest('The multipart form is malformed', cause)
    }
  }
  if (type !== 'application/json' && !type.endsWith('+json')) return {}
  const text = (await request.text()).trim()
  let value: unknown
  try {
    value = JSON.parse(text || '{}')
  } catch (cause) {
    badRequest('The body is not valid JSON', cause)
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    badRequest('The body must be a JSON object')
  return value as Input
}
