import { MOST_BYTES } from './entry.ts'

/** A stream that takes longer is sent on as it comes. */
const MOST_MILLISECONDS = 250
/** A Worker's clock stands still while it computes, so the number of reads is bounded too. */
const MOST_READS = 16_384

type Reader = ReadableStreamDefaultReader<Uint8Array>

/** What was read, and then the rest. */
function resume(chunks: Uint8Array[], next: ReturnType<Reader['read']>, reader: Reader): ReadableStream {
  let pending: typeof next | undefined = next
  return new ReadableStream({
    start: (controller) => chunks.forEach((chunk) => controller.enqueue(chunk)),
    async pull(controller) {
      const { done, value } = await (pending ?? reader.read())
      pending = undefined
      if (done) controller.close()
      else controller.enqueue(value)
    },
    cancel: (reason) => reader.cancel(reason),
  })
}

/** All of a body or, if it is too large or too slow to keep, a stream that still gives all of it. */
export async function readWhole(body: Response['body']): Promise<Uint8Array<ArrayBuffer> | ReadableStream> {
  if (!body) return new Uint8Array()
  const reader: Reader = body.getReader()
  const chunks: Uint8Array[] = []
  let length = 0
  let timer: ReturnType<typeof setTimeout> | undefined
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), MOST_MILLISECONDS)
  })
  try {
    for (;;) {
      const next = reader.read()
      const chunk = await Promise.race([next, late])
      if (chunk?.done) break
      if (!(chunk?.value instanceof Uint8Array) || chunks.length === MOST_READS)
        return resume(chunks, next, reader)
      if ((length += chunk.value.length) > MOST_BYTES) return resume(chunks, next, reader)
      chunks.push(chunk.value)
    }
  } finally {
    clearTimeout(timer)
  }
  const whole = new Uint8Array(length)
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0)
  return whole
}
