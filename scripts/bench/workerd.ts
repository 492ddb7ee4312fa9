import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { COMPATIBILITY_DATE } from './bundles.ts'

/**
 * Runs bundles side by side in one workerd. Each has a socket of its own, so no request passes through
 * Miniflare's entry Worker, and all have one database as `DB`.
 */
export async function withWorkers<Result>(
  bundles: string[],
  work: (urls: URL[], server: Miniflare) => Promise<Result>,
): Promise<Result> {
  const workers = bundles.map((script, i) => ({
    name: `worker-${i}`,
    modules: true,
    script,
    compatibilityDate: COMPATIBILITY_DATE,
    d1Databases: { DB: 'bench' },
    unsafeDirectSockets: [{ host: '127.0.0.1' }],
  }))
  const server = new Miniflare(convertV4MiniflareOptions({ workers, cf: false }))
  try {
    return await work(await Promise.all(workers.map(({ name }) => server.unsafeGetDirectURL(name))), server)
  } finally {
    await server.dispose()
  }
}
