import type { ListedRoute } from '../../web/manager/outline.ts'
import { type Address, labelOf } from '../routes/address.ts'
import { lockingRules } from '../routes/guards.ts'
import { folderLocks } from '../routes/locks.ts'
import type { Route } from '../routes/route.ts'
import type { Site } from '../site.ts'

/** The keys that a route needs, whatever its address. */
export function routeLocks({ page, locks, isExempt }: Route): string[] {
  return isExempt ? [] : [...new Set([...folderLocks(page.folder), ...locks])]
}

/** The keys that declared addresses ask for at every URL of an address. */
function addressLocks(rulesAt: ReturnType<typeof lockingRules>, { syntax, text }: Address): string[] {
  if (syntax !== 'template') return []
  // No declared text has this character, so none can match a parameter.
  const path = text.replace(/\{[?&].*/, '').replace(/\{.*?\}/g, '\0')
  return rulesAt(path).flatMap(({ selector, locks }) =>
    selector === 'pattern' && path.includes('\0') ? [] : locks,
  )
}

/** A site's table, in match order. */
export function listRoutes(site: Site): ListedRoute[] {
  const { table, routes } = site
  const rulesAt = lockingRules(site)
  return table.rows.map(({ route, address, methods }) => {
    const { file, view } = routes[route].page
    const declared = routes[route].isExempt ? [] : addressLocks(rulesAt, address)
    const locks = [...new Set([...routeLocks(routes[route]), ...declared])]
    return {
      methods: methods ?? ['ALL'],
      address: labelOf(address),
      file,
      view,
      ...(locks.length > 0 && { locks }),
    }
  })
}
