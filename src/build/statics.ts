// Works out which static files the platform may serve by itself, and which must wait for the Worker.
import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import ignore from 'ignore'
import { assetUrl, pathsOfFile, PRIVATE } from '../web/files.ts'
import { workerFirst } from '../web/worker-first.ts'
import { OUTPUT } from './output.ts'
import { problemAt, problemWith, type Report } from './problem.ts'
import { guardsOf } from './routes/guards.ts'
import type { Site } from './site.ts'
import { readSource } from './source.ts'
import type { Wrangler, WranglerSettings } from './wrangler.ts'

/** Where the build gathers the files of several bundles, below the output folder. */
export const GATHERED = 'public'
/** Files that hold settings of the platform, and are never served. */
const SETTINGS = ['/_headers', '/_redirects']

export interface SiteFile {
  /** Its source, from the app's root. */
  file: string
  /** Its path in the site, or among `Statics` in the assets binding. It is not encoded. */
  path: string
  /** Whether requests for it go to routes and middleware first. */
  guarded: boolean
}

export interface Statics {
  statics: SiteFile[]
  /** What goes into .rotas/public/, where that is wrangler's folder of assets. */
  gathered: Omit<SiteFile, 'guarded'>[] | undefined
}

type AssetSettings = NonNullable<WranglerSettings['assets']>

/** The platform knows nothing of hosts, so each site's files lie where only the Worker can reach them. */
export function assetFolder({ domain }: Pick<Site, 'domain'>): string {
  return `/_sites/${domain || '_'}`
}

/** The path at which the platform serves a file. */
export function addressOfFile(path: string, handling = 'auto-trailing-slash'): string {
  if (!path.endsWith('.html') || handling === 'none') return path
  const bare = path.replace(/(?:\/index)?\.html$/, '')
  const hasSlash = handling === 'auto-trailing-slash' ? path.endsWith('/index.html') : handling[0] === 'f'
  return hasSlash || !bare ? `${bare}/` : bare
}

/** A site's files and its applications', by path. The site's own come last, and so win. */
function listPublic({ tree }: Site, report: Report): Map<string, string> {
  const files = new Map<string, string>()
  for (const mount of [...tree.mounts, undefined]) {
    const lists = ['', ...(mount?.layers ?? [tree.folder])].map((layer) => `${layer}public/.assetsignore`)
    const ignored = ignore().add(
      lists
        .filter((file) => existsSync(join(tree.root, file)))
        .map((file) => readSource(tree.root, file).text)
        .join('\n'),
    )
    for (const [name, file] of tree.list('public', mount)) {
      const path = name.slice('public'.length)
      if (SETTINGS.includes(path) && file !== name)
        report.warnings.push(
          problemWith(file, `the platform reads only the root's; move these rules to ${name}`),
        )
      if (!SETTINGS.includes(path) && !ignored.ignores(path.slice(1)))
        files.set((mount?.prefix ?? '') + path, file)
    }
  }
  return files
}

/** Lists static files, and gives each site its own. Fails where the platform would hand one out wrongly. */
export function readStatics(sites: Site[], wrangler: Wrangler | undefined, report: Report): Statics {
  const { assets = {}, env = {} } = wrangler?.settings ?? {}
  // Each of wrangler's environments may have assets settings of its own.
  const settings = [assets, ...Object.values(env).flatMap((each) => each.assets ?? [])]
  const told = new Set<string>()
  const complain = (file: string, trouble: string, remedy: string): void => {
    const place = wrangler?.placeOf('run_worker_first', 'assets') ?? { source: { file, text: '' }, at: 0 }
    if (!told.has(remedy))
      report.errors.push(
        problemAt(place, `${file} ${trouble}; under [assets] in wrangler's settings, ${remedy}`),
      )
    told.add(remedy)
  }
  const add = (rule: string): string => `add "${rule}" to the list run_worker_first`
  const isGathering = ({ directory = '' }: AssetSettings): boolean =>
    posix.join(directory, '.') === `${OUTPUT}/${GATHERED}`
  const isHidden = sites.length > 1

  const statics = sites.flatMap((site) => {
    const guardOf = guardsOf(site)
    site.files = [...listPublic(site, report)].map(([path, file]): SiteFile => {
      const secret = new RegExp(`^.*?/${PRIVATE}/`, 'i').exec(path)?.[0]
      const verdicts = settings.map((each) => {
        const address = addressOfFile(path, each.html_handling)
        const isFirst = workerFirst(each.run_worker_first)(assetUrl(address))
        const guard = isFirst === undefined && [address, ...pathsOfFile(path)].map(guardOf).find(Boolean)
        const rule = assetUrl(address).replace(/(.)\/[^/]*$/, '$1/*')
        if (wrangler && !isGathering(each) && (isHidden || file !== `public${path}`))
          complain(
            file,
            'is served from where the build gathers it',
            `set directory = "${OUTPUT}/${GATHERED}"`,
          )
        if (isHidden) {
          if (wrangler && !workerFirst(each.run_worker_first)(assetUrl(assetFolder(site) + address)))
            complain(file, 'would be served on every site', add('/_sites/*'))
        } else if (secret && !isFirst) {
          complain(
            file,
            `would be served to anyone, though it is in ${PRIVATE}/`,
            add(`${assetUrl(secret)}*`),
          )
        } else if (guard) {
          complain(
            file,
            `would be served to anyone, though ${guard}`,
            `${add(rule)}, or "!${rule}" if it is public`,
          )
        }
        return Boolean(isFirst || secret || guard)
      })
      return { file, path, guarded: verdicts.includes(true) }
    })
    return isHidden
      ? site.files.map(({ file, path }) => ({ file, path: assetFolder(site) + path, guarded: true }))
      : site.files
  })

  const root = sites[0].tree.root
  const rules = SETTINGS.map((path) => ({ file: `public${path}`, path })).filter(({ file }) =>
    existsSync(join(root, file)),
  )
  return { statics, gathered: settings.some(isGathering) ? [...statics, ...rules] : undefined }
}
