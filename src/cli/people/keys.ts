import { readApp } from '../../build/app.ts'
import { Report } from '../../build/problem.ts'
import { routeLocks } from '../../build/report/table.ts'
import { UsageError } from '../error.ts'

const MAX_KEY = 100

export function keysIn(list: string): string[] {
  const keys = [...new Set(list.split(',').map((key) => key.trim()))]
  if (keys.some((key) => !key || key.length > MAX_KEY || /\p{Cc}/u.test(key)))
    throw new UsageError(
      `A key has 1 to ${MAX_KEY} characters, and no control characters; write keys as in Editor,Admin.`,
    )
  if (keys.includes('Guest'))
    throw new UsageError('Every user holds Guest, so it is neither granted nor withdrawn; leave it out.')
  return keys
}

/** Points out a key that may be misspelt. It is no error, as code can look at a user's keys too. */
export function warnOfUnused(root: string, domain: string, keys: string[]): void {
  if (keys.length === 0) return
  const site = new Report().attempt(() => readApp(root))?.sites.find((each) => each.domain === domain)
  if (!site) return
  const locks = new Set([
    ...site.routes.flatMap(routeLocks),
    ...[...site.folders, ...site.rules].flatMap((each) => each.locks),
  ])
  locks.delete('Guest')
  const known = locks.size > 0 ? `; its locks are ${[...locks].join(', ')}` : ''
  for (const key of keys)
    if (!locks.has(key)) console.error(`warning: the site has no lock called ${key}${known}`)
}
