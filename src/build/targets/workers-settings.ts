// Finds what an app's settings ask of Cloudflare that no other platform can give.
import { posix } from 'node:path'
import type { App } from '../app.ts'
import { ENTRY, OUTPUT } from '../output.ts'
import { type Problem, problemAt } from '../problem.ts'
import type { Wrangler } from '../wrangler.ts'

/** Wrangler's keys for bindings and events. */
const WORKERS_ONLY = `agent_memory ai ai_search ai_search_namespaces analytics_engine_datasets artifacts
  browser containers data_blobs dispatch_namespaces durable_objects flagship hyperdrive
  images kv_namespaces media mtls_certificates pipelines queues r2_buckets ratelimits
  realtimekit secrets_store_secrets send_email services stream text_blobs triggers
  vectorize version_metadata vpc_networks vpc_services wasm_modules worker_loaders
  workflows`.split(/\s+/)

/** An empty list of bindings asks for nothing. */
function isSet(value: unknown): boolean {
  return typeof value === 'object' && value !== null ? Object.values(value).some(isSet) : value !== undefined
}

function inWrangler({ settings, placeOf }: Wrangler, platform: string): Problem[] {
  const problems: Problem[] = []
  const refuse = (key: string, message: string): number => problems.push(problemAt(placeOf(key), message))
  for (const key of WORKERS_ONLY.filter((each) => isSet(settings[each])))
    refuse(
      key,
      `only Workers have ${key}, and ${platform} does not; remove it, or move it under an [env.NAME] for Cloudflare`,
    )
  for (const { binding } of settings.d1_databases?.filter((each) => each.binding !== 'DB') ?? [])
    refuse(
      binding,
      `on ${platform} the only database is DB; reach ${binding} with gateway() from rotas/gateway`,
    )

  const { main, assets = {} } = settings
  if (main && posix.normalize(main.replaceAll('\\', '/')) !== `${OUTPUT}/${ENTRY}`)
    refuse(
      'main',
      `${main} would not run on ${platform}; move what it does into routes/_middleware.ts, and set main to "${OUTPUT}/${ENTRY}"`,
    )
  const allowed = {
    html_handling: ['auto-trailing-slash', 'none'],
    not_found_handling: ['none'],
    binding: ['ASSETS'],
  }
  for (const [key, values] of Object.entries(allowed)) {
    const value = Reflect.get(assets, key) as string | undefined
    if (value !== undefined && !values.includes(value))
      refuse(
        key === 'binding' ? value : key,
        `on ${platform} the assets' ${key} cannot be "${value}"; make it "${values.join('" or "')}"`,
      )
  }
  return problems
}

export function workersOnlySettings(
  { sites, wrangler, workerFile, database }: App,
  platform: string,
): Problem[] {
  const problems = wrangler ? inWrangler(wrangler, platform) : []
  for (const [name, place] of workerFile?.module.exports ?? [])
    problems.push(
      problemAt(
        place,
        `only Workers have jobs and Durable Objects, and ${platform} would never run ${name}; remove it, or build for cloudflare`,
      ),
    )
  if (database.options.replicas)
    problems.push(
      problemAt(
        sites[0].settings.placeOf('database', 'replicas'),
        `only Workers can read from D1's replicas, and ${platform} cannot; remove this setting`,
      ),
    )
  return problems
}
