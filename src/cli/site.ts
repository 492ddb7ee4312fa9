import { normalDomain, type SiteBundle } from '../build/bundles/sites.ts'
import { UsageError } from './error.ts'

/** The site that `--site` names, or else the default one. */
export function siteNamed<Site extends SiteBundle>(
  { sites }: { sites: Site[] },
  name: string | undefined,
): Site {
  if (name === undefined) return sites[0]
  const site = sites.find(({ domains }) => domains.includes(normalDomain(name) ?? ''))
  if (site) return site
  const known = sites.slice(1).map(({ domain }) => domain)
  throw new UsageError(
    `There is no site ${name}; ${known.length > 0 ? `name ${known.join(', ')}` : 'the app has no sites/'}`,
  )
}
