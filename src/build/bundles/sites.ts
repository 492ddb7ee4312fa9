// Finds the sites of an app: its root, and each folder of sites/.
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { domainOf } from '../../web/bundles/sites.ts'
import { noSettings, readConfig, type Settings } from '../config.ts'
import { fail, type Place, type Report } from '../problem.ts'
import { readMounts } from './applications.ts'
import { Tree } from './tree.ts'

/** A site, before its routes are read. */
export interface SiteBundle {
  /** Its domain, or '' for the default site. */
  domain: string
  /** Every domain that it answers. */
  domains: string[]
  settings: Settings
  tree: Tree
}

/** A domain as requests spell it: in lower case, and in Punycode. */
export function normalDomain(name: string): string | undefined {
  const host = /^[^\s/:@?#\\%*]+$/.test(name) ? URL.parse(`http://${name}`)?.hostname : undefined
  return host && /^[\w-]+(?:\.[\w-]+)+$|^localhost$/.test(domainOf(host)) ? domainOf(host) : undefined
}

function siteFolders(root: string): string[] {
  const isFolder = (path: string): boolean =>
    statSync(join(root, path), { throwIfNoEntry: false })?.isDirectory() ?? false
  const names = isFolder('sites') ? readdirSync(join(root, 'sites')).sort() : []
  return names.filter((name) => !/^[._]/.test(name) && isFolder(`sites/${name}`))
}

export function readSiteBundles(root: string, report: Report): SiteBundle[] {
  const owners = new Map<string, string>()
  const claim = (name: string, folder: string, place: Place): string => {
    const domain = normalDomain(name) ?? fail(place, `${name} is not a domain; write one such as example.com`)
    const owner = owners.get(domain) ?? folder
    if (owner !== folder) fail(place, `${owner} answers ${domain} too, with or without www; keep one of them`)
    owners.set(domain, folder)
    return domain
  }

  const read = (name: string): SiteBundle => {
    const folder = name && `sites/${name}/`
    const start = { source: { file: folder.slice(0, -1), text: '' }, at: 0 }
    const settings =
      report.attempt(() => readConfig(root, folder, name ? 'site' : 'root')) ?? noSettings(folder)
    const others = (settings.config.domains ?? []).map((each, i) =>
      claim(each, folder, settings.placeOf('domains', String(i))),
    )
    const domain = name && claim(name, folder, start)
    if (name && existsSync(join(root, folder, 'migrations')))
      fail(start, "all sites share one database; move this site's migrations to migrations/ at the root")
    const tree = new Tree(root, folder, readMounts(root, folder, settings, report))
    return { domain, domains: name ? [...new Set([domain, ...others])] : [], settings, tree }
  }
  return ['', ...siteFolders(root)].flatMap((name) => report.attempt(() => read(name)) ?? [])
}
