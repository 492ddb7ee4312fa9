// The bundler puts this in the place of the global fetch.

/** What Node's fetch undoes as it reads. */
const DECODED = /^(?:(?:x-)?gzip|deflate|br|zstd)$/i

/**
 * A handler may return what it fetched. Workers then compress the body again, as its headers say; Node would
 * send it plain under those headers, so they are taken off.
 */
async function decodingFetch(...args: Parameters<typeof fetch>): Promise<Response> {
  const response = await (Reflect.get(globalThis, 'fetch') as typeof fetch)(...args)
  if (!DECODED.test(response.headers.get('content-encoding') ?? '')) return response
  const headers = new Headers(response.headers)
  headers.delete('content-encoding')
  headers.delete('content-length')
  return Object.defineProperty(response, 'headers', { value: headers })
}

export { decodingFetch as fetch, decodingFetch as 'globalThis.fetch' }
