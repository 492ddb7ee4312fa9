/** A stream may never end, so a body is measured only while it stays within these. */
const MAX_BYTES = 16 * 1024 * 1024
const MAX_MILLISECONDS = 50

async function measure(body: ReadableStream<Uint8Array>): Promise<number | undefined> {
  const reader = body.getReader()
  let timer: ReturnType<typeof setTimeout> | undefined
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), MAX_MILLISECONDS)
  })
  try {
    // A Worker's clock stands still while it computes, so the number of reads is bounded too.
    for (let length = 0, reads = 0; length <= MAX_BYTES && reads < 8192; reads++) {
      const chunk = await Promise.race([reader.read(), late])
      if (!chunk) break
      if (chunk.done) return length
      length += chunk.value.byteLength
    }
  } catch {
    // HEAD sends no body, so one that breaks costs only its length.
  } finally {
    clearTimeout(timer)
  }
  reader.cancel().catch(() => {})
  return undefined
}

/** The answer to HEAD: the response without its body, but with the Content-Length that GET would have. */
export async function withoutBody(response: Response): Promise<Response> {
  if (!response.body) return response
  const head = new Response(null, response)
  if (head.headers.has('content-length') || head.headers.has('content-encoding')) {
    response.body.cancel().catch(() => {})
  } else {
    const length = await measure(response.body)
    if (length !== undefined) head.headers.set('content-length', String(length))
  }
  return head
}
