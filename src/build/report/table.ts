import type { ListedRoute } from '../../web/manager/outline.ts'
import { labelOf } from '../routes/address.ts'
import { folderLocks } from '../routes/locks.ts'
import type { Route } from '../routes/route.ts'
import type { Site } from '../site.ts'

/** The keys that a route needs, whatever its address. */
export function routeLocks({ page, locks, isSignIn }: Route): string[] {
  return isSignIn ? [] : [...new Set([...folderLocks(page.folder), ...locks])]
}

/** A site's table, in match order. */
export function listRoutes({ table, routes }: Site): ListedRoute[] {
  return table.rows.map(({ route, address, methods }) => {
    const { file, view } = routes[route].page
    const locks = routeLocks(routes[route])
    return {
      methods: methods ?? ['ALL'],
      address: labelOf(address),
      file,
      view,
      ...(locks.length > 0 && { locks }),
    }
  })
}
