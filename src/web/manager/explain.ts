// Follows a request as `Visit` does, with the same fronts and searches, but loads and calls nothing.
import { MAX_URL, refer } from '../../router/outcome.ts'
import { find, type Hit } from '../../router/table/find.ts'
import type { Table } from '../../router/table/table.ts'
import { canonicalPath, decode, pathOf, targetOf } from '../../router/uri.ts'
import { stripPrefix, stripSuffix } from '../base.ts'
import { isLocked, patternTest, type Rule, textTest } from '../bundles/rules.ts'
import { domainOf } from '../bundles/sites.ts'
import { respell } from '../bundles/spelling.ts'
import { assetUrl, PRIVATE } from '../files.ts'
import type { Front } from '../manifest.ts'
import type { Visit } from '../visit.ts'
import { boundFile, platformAnswer } from './assets.ts'
import type { AssetsOutline, Gate, Lock, Outline, RuleOutline, SiteOutline } from './outline.ts'
import { revive } from './tables.ts'

/** What happens to a request that its middleware and locks let through. With a `status`, no route or file answers. */
export interface Explanation {
  /** The site's domain, unless it is the default site. */
  site?: string
  status?: number
  reason?: string
  allow?: string
  location?: string
  file?: string
  /** Who serves a static file: the platform, the Worker before any route, or the Worker after them all. */
  static?: 'platform' | 'worker' | 'guarded'
  /** What the table is searched for, where that is not what was asked for. */
  matched?: string
  address?: string
  params?: unknown
  middleware?: string[]
  /** The keys that a visitor needs, and where each lock is written. */
  locks?: string[]
  lockedBy?: string[]
  view?: string
  layouts?: string[]
  /** Set where the view names its own layouts, or is not HTML and so has none. */
  ownLayouts?: true
  /** The routes that `reparse` would go on to. */
  next?: string[]
}

function testOf({ test: [name, args] }: RuleOutline): Rule['test'] {
  return name === 'textTest' ? textTest(...args) : patternTest(...args)
}

function passing({ middleware, locks }: Gate, more: Lock[]): Explanation {
  const all = [...locks, ...more]
  if (all.length === 0) return { middleware }
  return {
    middleware,
    locks: [...new Set(all.flatMap(({ keys }) => keys))],
    lockedBy: [...new Set(all.map(({ from }) => from))],
  }
}

class Trial {
  readonly #site: SiteOutline
  readonly #assets: AssetsOutline
  readonly #table: Table
  readonly #folderTable: Table
  readonly #method: string
  #uri: string

  constructor(site: SiteOutline, assets: AssetsOutline, method: string, uri: string) {
    this.#site = site
    this.#assets = assets
    this.#table = revive(site.table)
    this.#folderTable = revive(site.folderTable)
    this.#method = method
    this.#uri = uri
  }

  explain(): Explanation {
    const asked = this.#uri
    const early = this.#fronts()
    if (early) return early
    const hit = find(this.#table, this.#method, this.#uri)
    return { ...(this.#uri !== asked && { matched: this.#uri }), ...(hit ? this.#take(hit) : this.#miss()) }
  }

  get #isRead(): boolean {
    return this.#method === 'GET' || this.#method === 'HEAD'
  }

  /** Runs one of the Worker's fronts that answer at once, on as much of a visit as they look at. */
  #run(front: Front): Response | undefined {
    const { prefix, suffix } = this.#site
    const visit = {
      uri: this.#uri,
      method: this.#method,
      manifest: { table: this.#table, prefix, suffix },
      refuse: (status: number) => new Response(null, { status }),
    }
    const response = front(visit as unknown as Visit) as Response | undefined
    this.#uri = visit.uri
    return response
  }

  #fronts(): Explanation | undefined {
    const { prefix, suffix, spelling, openFiles, assets } = this.#site
    if (prefix && this.#run(stripPrefix)) return { status: 404, reason: `outside the prefix ${prefix}` }
    const path = this.#isRead && new Map(openFiles).get(canonicalPath(pathOf(this.#uri)))
    if (path) {
      const file = boundFile(this.#assets, assets + path)
      return file ? { file, static: 'worker' } : { status: 404, reason: 'wrangler has no folder of assets' }
    }
    const moved = spelling && this.#run(respell(revive(spelling.table), spelling.spellings))
    if (moved) return { status: 308, reason: 'looseAddresses', location: moved.headers.get('location')! }
    if (suffix) this.#run(stripSuffix)
    return undefined
  }

  #declaredLocks(uri = this.#uri): Lock[] {
    const { rules, suffix } = this.#site
    const path = canonicalPath(pathOf(uri))
    return rules.filter((rule) => rule.keys.length > 0 && isLocked(testOf(rule), path, suffix))
  }

  #folderAt(uri: string): SiteOutline['folders'][number] {
    return this.#site.folders[find(this.#folderTable, '', uri)?.route ?? 0]
  }

  #take(hit: Hit): Explanation {
    const { routes, rules, table } = this.#site
    const route = routes[hit.route]
    const { file, view, isExempt, hasOwnLayouts } = route
    const later = new Set<number>()
    for (let each = hit; (each = find(this.#table, this.#method, this.#uri, each.rank + 1)!);)
      if (each.route !== hit.route) later.add(each.route)

    const locks = this.#declaredLocks()
    const path = canonicalPath(pathOf(this.#uri))
    const ruled =
      isExempt && locks.length > 0
        ? []
        : rules.findLast((rule) => rule.layouts && testOf(rule)(path, false))?.layouts
    return {
      file,
      address: table.entries[hit.rank].address,
      params: hit.params,
      ...passing(route, isExempt ? [] : locks),
      view,
      layouts: view && !hasOwnLayouts ? (route.declaredLayouts ?? ruled ?? route.layouts) : [],
      ...(hasOwnLayouts && { ownLayouts: true }),
      next: [...later].map((index) => routes[index].file),
    }
  }

  #miss(): Explanation {
    const locks = this.#declaredLocks()
    const referral = refer(this.#table, this.#method, this.#uri)
    if (referral) {
      const { status, headers, near } = referral
      return {
        status,
        ...(headers.location ? { location: this.#site.prefix + headers.location } : headers),
        ...passing(this.#site.routes[near.route], locks),
      }
    }
    const folder = this.#folderAt(this.#uri)
    const file = this.#guardedFile()
    const outcome: Explanation = file ? { file, static: 'guarded' } : { status: 404, file: folder.notFound }
    return { ...outcome, ...passing(folder, locks) }
  }

  /** The middleware and locks at a URI, each by where it is written. */
  #guardsAt(uri: string): string[] {
    const { middleware, locks } = this.#folderAt(uri)
    return [...middleware, ...[...locks, ...this.#declaredLocks(uri)].map(({ from }) => from)]
  }

  #guardedFile(): string | undefined {
    const asked = pathOf(this.#uri)
    if (!this.#site.hasGuardedFiles || !this.#isRead || /%2f/i.test(asked)) return undefined
    const name = decode(asked).replace(/\/$/, '/index.html')
    const passed = [...this.#guardsAt('/'), ...this.#guardsAt(this.#uri)]
    const hidden = new RegExp(`/(?:\\.*|${PRIVATE})(?:/|$)|[\\\\\\p{Cc}\\p{Cs}]`, 'iu')
    return [name, ...(/\.\w+$/.test(name) ? [] : [`${name}.html`])]
      .filter((path) => !hidden.test(path))
      .filter((path) => this.#guardsAt(assetUrl(path)).every((guard) => passed.includes(guard)))
      .map((path) => boundFile(this.#assets, this.#site.assets + path))
      .find(Boolean)
  }
}

/** The site that answers a host. */
export function siteAt({ sites }: Outline, host: string): SiteOutline {
  return sites.find(({ domains }) => domains.includes(domainOf(host))) ?? sites[0]
}

/** Says what the deployed app does with a request. */
export function explain(outline: Outline, method: string, url: URL): Explanation {
  const site = siteAt(outline, url.host)
  const named = site.domain ? { site: site.domain } : {}
  if (url.href.length > MAX_URL) return { ...named, status: 414 }
  const answer = platformAnswer(outline.assets, method, url)
  if (answer) return { ...named, ...answer, static: 'platform' }
  return { ...named, ...new Trial(site, outline.assets, method, targetOf(url.href)).explain() }
}

/** An explanation as lines of a name and its values, without those that say nothing. */
export function linesOf(explanation: Explanation): [name: string, values: string[]][] {
  return Object.entries(explanation).flatMap(([name, value]) => {
    const values = name === 'params' ? [JSON.stringify(value)] : [value ?? []].flat().map(String)
    return values.length > 0 ? [[name, values]] : []
  })
}
