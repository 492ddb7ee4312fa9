// Gives a built app, on Node, what it would have as a Worker.
import { join } from 'node:path'
import { createAssets } from './assets.ts'
import { environmentDatabase } from './database.ts'
import type { Bundle } from './site.ts'

/** What the platform itself says of a request. Nothing here may come from the client. */
interface Arrival {
  /** The scheme and host that the visitor used, where the request's URL may have others. */
  origin?: string
  ip: string | null | undefined
  country: string | null | undefined
  waitUntil(work: Promise<unknown>): void
}

function asOnWorkers(incoming: Request, { origin, ip, country }: Arrival): Request {
  const url = new URL(incoming.url)
  const headers = new Headers(incoming.headers)
  for (const [name, value] of Object.entries({ 'cf-connecting-ip': ip, 'cf-ipcountry': country })) {
    if (value) headers.set(name, value)
    else headers.delete(name)
  }
  const address = origin ? origin + url.href.slice(url.origin.length) : url.href
  headers.set('host', new URL(address).host)
  const { method, signal } = incoming
  const body = method === 'GET' || method === 'HEAD' ? null : incoming.body
  const request = new Request(address, { method, headers, body, signal, duplex: 'half' } as RequestInit)
  return Object.assign(request, { cf: country ? { country } : {} })
}

/** Work that other work adds is waited for too, though the platform may take no more once it has answered. */
function executionContext({ waitUntil }: Arrival): object {
  const pending = new Set<Promise<unknown>>()
  const drain = async (): Promise<void> => {
    while (pending.size > 0) await Promise.all(pending)
  }
  return {
    props: {},
    passThroughOnException() {},
    waitUntil(work: unknown) {
      const settled: Promise<unknown> = Promise.resolve(work)
        .catch(console.error)
        .finally(() => pending.delete(settled))
      if (pending.add(settled).size === 1) waitUntil(drain())
    },
  }
}

export function host({
  app,
  site,
  folder,
}: Bundle): (request: Request, arrival: Arrival) => Promise<Response> {
  const assets = createAssets(site, join(folder, 'assets'))
  const variables = { ...site.vars, ...process.env } as NodeJS.ProcessEnv
  const DB = environmentDatabase(variables, join(folder, 'migrations'), site.needsDatabase)
  const env = { ...variables, DB, ASSETS: assets.binding }
  // A Worker logs a promise that nothing waits for. Node would end, and take other requests with it.
  process.on('unhandledRejection', (reason) => console.error(reason))

  return async (incoming, arrival) => {
    const request = asOnWorkers(incoming, arrival)
    return assets.answerFirst(request) ?? app.fetch(request, env, executionContext(arrival))
  }
}
