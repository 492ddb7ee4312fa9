import { bodyKind } from './limits.ts'

/** Whether the client asks for JSON and not HTML, or sent JSON and will take anything. */
export function wantsJson(request: Request): boolean {
  const accept = request.headers.get('accept') ?? ''
  return !/html/i.test(accept) && (/json/i.test(accept) || bodyKind(request) === 'json')
}

/** Messages by the name of a field. */
export type FieldErrors = Record<string, string[]>

/** An error response: JSON for a client that wants it, and otherwise text. */
export function refusal(request: Request, status: number, error: string, fields?: FieldErrors): Response {
  if (wantsJson(request)) return Response.json({ error, fields }, { status })
  const lines = Object.entries(fields ?? {}).map(
    ([name, list]) => `\n${name && `${name}: `}${list.join('; ')}`,
  )
  const headers = { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' }
  return new Response(error + lines.join(''), { status, headers })
}

/** Thrown for a request that is at fault. As with Hono's `HTTPException`, it is answered and not logged. */
export class Refused extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }

  getResponse(): Response {
    return new Response(this.message, { status: this.status })
  }
}
