import { spawnSync, type SpawnSyncReturns, type StdioOptions } from 'node:child_process'
import { join } from 'node:path'
import { failFile } from '../build/problem.ts'
import { toolFolder } from './package.ts'

/** Runs the app's wrangler. No shell is used, so arguments need no quoting on any system. */
export function runWrangler(root: string, args: string[], stdio: StdioOptions): SpawnSyncReturns<string> {
  const wrangler =
    toolFolder(root, 'wrangler') ??
    failFile('package.json', 'wrangler is missing; run npm install -D wrangler')
  const result = spawnSync(process.execPath, [join(wrangler, 'bin/wrangler.js'), ...args], {
    cwd: root,
    encoding: 'utf8',
    stdio,
    // One command of Rotas may run several, and each banner asks the registry for a newer wrangler.
    env: { WRANGLER_HIDE_BANNER: 'true', ...process.env },
    maxBuffer: Infinity,
  })
  if (result.error) throw result.error
  return result
}

/** The list that a command printed for --json, if it printed one. Notices, such as of a proxy, may come before it. */
export function listIn<Item>(output: string): Item[] | undefined {
  const list = /^\[(?:\]|$[^]*^\])/m.exec(output)?.[0]
  return list === undefined ? undefined : (JSON.parse(list) as Item[])
}
