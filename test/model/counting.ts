import { join } from 'node:path'
import { REPOSITORY } from '../support/files.ts'

const WATCH = JSON.stringify(join(REPOSITORY, 'scripts/bench/models-watch.ts'))

/** A Worker that runs another, and says in a header how many round trips to D1 the request made. */
export function countingWorker(entry) {
  return `
    import app from '${entry}'
    import { watched } from ${WATCH}
    export default {
      async fetch(request, env, context) {
        let trips = 0
        const DB = watched(env.DB, (send) => (trips++, send()))
        const inner = await app.fetch(request, { ...env, DB }, context)
        const response = new Response(inner.body, inner)
        response.headers.set('x-trips', trips)
        return response
      },
    }`
}

export async function tripsOf(pending) {
  const response = await pending
  if (!response.ok) throw new Error(`${response.status}: ${await response.text()}`)
  return Number(response.headers.get('x-trips'))
}
