import { existsSync } from 'node:fs'
import { borrowedMigrations, copyMigrations } from '../../build/bundles/migrations.ts'
import { readSiteBundles } from '../../build/bundles/sites.ts'
import { Report } from '../../build/problem.ts'
import { UsageError } from '../error.ts'
import { siteNamed } from '../site.ts'

/**
 * The domain of the site to act on, with the tables' migration put in place. Only the settings are read, so that a
 * key can be withdrawn while a route does not build.
 */
export function prepareSite(root: string, name: string | undefined): string {
  // It is not repeated, as it may well be a password.
  if (!existsSync(root))
    throw new UsageError(
      "The last argument is not an app's folder. A password is never an argument, and keys have commas between.",
    )
  const report = new Report()
  const sites = readSiteBundles(root, report)
  const migrations = borrowedMigrations(
    sites.map(({ tree }) => tree),
    report,
  )
  report.throwIfFailed()

  const site = siteNamed({ sites }, name)
  const enabled = sites.filter(({ tree }) => tree.mounts.some(({ id }) => id === 'people'))
  if (!enabled.includes(site)) {
    const others = enabled.map(({ domain }) =>
      domain ? `, or give --site ${domain}` : ', or leave out --site',
    )
    throw new UsageError(
      `${site.tree.folder}rotas.config.ts does not enable people; add applications: { people: '/account' } to it${others.join('')}`,
    )
  }
  copyMigrations(root, migrations)
  return site.domain
}
