/** What a request may send. Set them as `limits` in rotas.config.ts, a `_middleware.ts` or a route file. */
export interface Limits {
  /** Bytes of JSON or of a URL-encoded form. 1 MiB. */
  body: number
  /** Bytes of a multipart form or of any other body. 10 MiB. */
  upload: number
  /** Fields of a form, or of one JSON object. 1,000. */
  fields: number
  /** Levels of nesting in JSON. 32. */
  depth: number
}

export const DEFAULT_LIMITS: Limits = { body: 1_048_576, upload: 10_485_760, fields: 1000, depth: 32 }

export type BodyKind = 'json' | 'form' | 'multipart' | 'other'

export function bodyKind({ headers }: Request): BodyKind {
  const type = (headers.get('content-type') ?? '').split(';')[0].trim().toLowerCase()
  if (type === 'application/json' || type.endsWith('+json')) return 'json'
  if (type === 'application/x-www-form-urlencoded') return 'form'
  return type === 'multipart/form-data' ? 'multipart' : 'other'
}

export function maxBytes(request: Request, limits: Limits): number {
  const kind = bodyKind(request)
  return kind === 'json' || kind === 'form' ? limits.body : limits.upload
}

/**
 * The request with a body that fails past `max` bytes, whoever reads it. `onExcess` is told at once if the
 * request has `declared` more, and otherwise when more arrives.
 */
export function bounded(request: Request, declared: number, max: number, onExcess: () => Error): Request {
  if (declared <= max || !request.body) return request
  let error = declared > max ? onExcess() : undefined
  if (request.bodyUsed) return request
  let room = max
  const reader = (request.body as ReadableStream<Uint8Array>).getReader()
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunk = error ? undefined : await reader.read()
        if (chunk?.done) controller.close()
        else if (chunk && (room -= chunk.value.byteLength) >= 0) controller.enqueue(chunk.value)
        else controller.error((error ??= onExcess()))
      },
      cancel: (reason) => reader.cancel(reason),
    },
    { highWaterMark: 0 },
  )
  return new Request(request, { body, duplex: 'half' } as RequestInit)
}
