import { isHtml } from '../html/html.ts'
import { settle } from './settle.ts'

/** Return this from a handler to pass the request on to the next route that matches. */
export const reparse: unique symbol = Symbol.for('rotas.reparse')

function bodyResponse(body: BodyInit | null, type: string, status: number, headers?: Headers): Response {
  if (status === 204 || status === 205 || status === 304) return new Response(null, { status })
  return new Response(body, { status, headers: { 'content-type': headers?.get('content-type') ?? type } })
}

function isBytes(value: object): value is Blob | ReadableStream | BufferSource {
  return (
    value instanceof Blob ||
    value instanceof ReadableStream ||
    value instanceof ArrayBuffer ||
    ArrayBuffer.isView(value)
  )
}

/** Whether a handler's result is data, for a view or for JSON. */
export function isData(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false
  if (Object.getPrototypeOf(value) === Object.prototype) return true
  return !(value instanceof Response || isHtml(value) || isBytes(value))
}

/** Turns a handler's result into a response. A content type among `headers` replaces the usual one. */
export function reply(value: unknown, status = 200, headers?: Headers): Response | Promise<Response> {
  if (typeof value === 'string') return bodyResponse(value, 'text/plain; charset=utf-8', status, headers)
  if (value instanceof Response) return value
  if (isData(value)) {
    const send = (data: object): Response =>
      bodyResponse(JSON.stringify(data), 'application/json', status, headers)
    const data = settle(value)
    return data instanceof Promise ? data.then(send) : send(data)
  }
  if (isHtml(value)) {
    const send = (text: string): Response =>
      bodyResponse(String(text), 'text/html; charset=utf-8', status, headers)
    // Hono's JSX gives a promise where a component is async.
    const text = value.toString() as string | Promise<string>
    return text instanceof Promise ? text.then(send) : send(text)
  }
  if (typeof value === 'object' && value !== null) {
    const type = (value instanceof Blob && value.type) || 'application/octet-stream'
    return bodyResponse(value as BodyInit, type, status, headers)
  }
  if ((value === undefined || value === null) && status !== 200) return new Response(null, { status })
  const what = value === undefined || value === null ? 'nothing' : `a ${typeof value}`
  throw new TypeError(`The handler returned ${what}; return a Response, a string, Html, an object or reparse`)
}
