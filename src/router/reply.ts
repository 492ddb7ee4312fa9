import { isHtml } from '../html/html.ts'
import { settle } from './settle.ts'

/** Return this from a handler to pass the request on to the next route that matches. */
export const reparse: unique symbol = Symbol.for('rotas.reparse')

export const TEXT = 'text/plain; charset=utf-8'

/** Makes the response for a body, given the type that such a body usually has. */
type Send = (body: BodyInit, type: string, status: number) => Response

const sendTyped: Send = (body, type, status) =>
  new Response(body, { status, headers: { 'content-type': type } })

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

function bodyResponse(body: BodyInit, type: string, status: number, send: Send): Response {
  return status === 204 || status === 205 || status === 304
    ? new Response(null, { status })
    : send(body, type, status)
}

/** Turns a handler's result into a response. */
export function reply(value: unknown, status = 200, send = sendTyped): Response | Promise<Response> {
  if (typeof value === 'string') return bodyResponse(value, TEXT, status, send)
  if (value instanceof Response) return value
  if (isData(value)) {
    const json = (data: object): Response =>
      bodyResponse(JSON.stringify(data), 'application/json', status, send)
    const data = settle(value)
    return data instanceof Promise ? data.then(json) : json(data)
  }
  if (isHtml(value)) {
    const html = (text: string): Response =>
      bodyResponse(String(text), 'text/html; charset=utf-8', status, send)
    // Hono's JSX gives a promise where a component is async.
    const text = value.toString() as string | Promise<string>
    return text instanceof Promise ? text.then(html) : html(text)
  }
  if (typeof value === 'object' && value !== null) {
    const type = (value instanceof Blob && value.type) || 'application/octet-stream'
    return bodyResponse(value as BodyInit, type, status, send)
  }
  if ((value === undefined || value === null) && status !== 200) return new Response(null, { status })
  const what = value === undefined || value === null ? 'nothing' : `a ${typeof value}`
  throw new TypeError(`The handler returned ${what}; return a Response, a string, Html, an object or reparse`)
}
