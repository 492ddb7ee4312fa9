import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Report } from '../build/problem.ts'
import { readWrangler } from '../build/wrangler.ts'
import { isLocalHost } from '../web/manager/local.ts'
import { MANAGER } from '../web/manager/manager.ts'

/**
 * Wrangler makes a folder for its run only after the first build, with its process id in a file beside it.
 * A run that was killed leaves both behind.
 */
function isRebuild(root: string): boolean {
  const folder = join(root, '.wrangler/tmp')
  return (existsSync(folder) ? readdirSync(folder) : []).some((name) => {
    try {
      // Signal 0 only asks whether the process is there.
      return /^dev-.+\.pid$/.test(name) && process.kill(Number(readFileSync(join(folder, name), 'utf8')), 0)
    } catch {
      return false
    }
  })
}

/** Says where the Manager is, once in each run of wrangler dev. */
export function announceManager(root: string): void {
  if (isRebuild(root)) return
  const wrangler = new Report().attempt(() => readWrangler(root))
  const { dev, route, routes } = wrangler?.settings ?? {}
  const { host, port = 8787 } = dev ?? {}
  console.log(`The Manager is at ${MANAGER} on this server, by default http://localhost:${port}${MANAGER}`)
  const remedy = host ? 'take host out of [dev]' : 'run wrangler dev --infer-origin-from-routes=false'
  if (host ? !isLocalHost(host.replace(/^\w+:\/\/|:\d+$/g, '')) : [route ?? routes ?? []].flat().length > 0)
    console.log(`Wrangler gives every request the host in its settings, which hides the Manager; ${remedy}`)
}
