import type { Manifest } from '../manifest.ts'

/** A host as sites are listed: with no port, final dot or `www.`, nor the `.localhost` by which one is tried. */
export function domainOf(host: string): string {
  return host.toLowerCase().replace(/^www\.|(?:\.localhost)?\.?(?::\d+)?$/g, '')
}

/** Chooses a request's site by its host. Any other host gets the default site. */
export function bySite(
  fallback: Manifest,
  domains: [domain: string, site: Manifest][],
): (request: Request) => Manifest {
  const sites = new Map(domains)
  return ({ url }) => sites.get(domainOf(url.split('/', 3)[2])) ?? fallback
}
