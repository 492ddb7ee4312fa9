import { once } from 'node:events'
import type { Server } from './server.ts'

interface Usage {
  usedSize: number
  embedderHeapUsedSize: number
  backingStorageSize: number
}

const TIMEOUT_MS = 20_000

/** The megabytes in the Worker's own isolate: its heap, the runtime's objects in it, and its buffers. */
export async function heapOf(server: Server): Promise<{ withGarbage: number; live: number }> {
  const socket = new WebSocket(await server.inspector())
  const signal = AbortSignal.timeout(TIMEOUT_MS)
  await once(socket, 'open', { signal })
  let id = 0
  const call = (method: string): Promise<unknown> =>
    new Promise((resolve, reject) => {
      signal.onabort = () => reject(new Error(`The inspector did not answer ${method}`))
      socket.onmessage = ({ data }) => {
        const message = JSON.parse(data)
        if (message.id !== id) return
        if (message.error) reject(new Error(message.error.message))
        else resolve(message.result)
      }
      socket.send(JSON.stringify({ id: ++id, method }))
    })
  const megabytes = async (): Promise<number> => {
    const usage = (await call('Runtime.getHeapUsage')) as Usage
    return (usage.usedSize + usage.embedderHeapUsedSize + usage.backingStorageSize) / 1e6
  }
  try {
    const withGarbage = await megabytes()
    const { text } = await server.send({ method: 'POST', path: '/collect' })
    if (text !== 'collected') throw new Error(`The Worker could not collect its garbage: ${text}`)
    return { withGarbage, live: await megabytes() }
  } finally {
    socket.close()
  }
}
