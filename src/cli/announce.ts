import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { App } from '../build/app.ts'
import { isLocalHost } from '../web/manager/local.ts'
import { MANAGER } from '../web/manager/manager.ts'

/** Each run of wrangler dev has a folder, which it removes as it ends. A mark there outlasts the rebuilds. */
function isNewRun(root: string): boolean {
  const folder = join(root, '.wrangler/tmp')
  const marks = (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.startsWith('dev-'))
    .map((name) => join(folder, name, 'rotas-announced'))
    .filter((mark) => !existsSync(mark))
  for (const mark of marks) writeFileSync(mark, '')
  return marks.length > 0
}

/** Says where the Manager is, once in each run of wrangler dev. */
export function announceManager({ root, wrangler }: App): void {
  if (!isNewRun(root)) return
  const { dev, route, routes } = wrangler?.settings ?? {}
  const { host, port = 8787 } = (dev ?? {}) as { host?: string; port?: number }
  console.log(`The Manager is at ${MANAGER} on this server, by default http://localhost:${port}${MANAGER}`)
  const remedy = host ? 'take host out of [dev]' : 'run wrangler dev --infer-origin-from-routes=false'
  if (host ? !isLocalHost(host.replace(/^\w+:\/\/|:\d+$/g, '')) : [route ?? routes ?? []].flat().length > 0)
    console.log(`Wrangler gives every request the host in its settings, which hides the Manager; ${remedy}`)
}
