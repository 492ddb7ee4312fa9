// The fields of a manifest that follow from a site's settings. Each brings its code only where it is used.
import { pathToFileURL } from 'node:url'
import { canonicalLiteral } from '../../router/uri.ts'
import type { App } from '../app.ts'
import { mayUpgrade, needsHono } from '../members.ts'
import { testOf } from '../routes/guards.ts'
import type { Site } from '../site.ts'
import { addressOfFile, assetFolder } from '../statics.ts'
import { emitBuildName } from './build-name.ts'
import { emitData, emitLayouts, emitLoaders } from './pages.ts'
import type { TableEmitter } from './table.ts'

const quote = JSON.stringify

/** Below a prefix, or among several sites, the platform does not find the files that it would otherwise serve. */
function emitOpenFiles({ sites, wrangler }: App, { files, config }: Site): string | undefined {
  const entries = files
    .filter(({ guarded }) => (config.prefix || sites.length > 1) && !guarded)
    .flatMap(({ path }) =>
      [path, addressOfFile(path, wrangler?.settings.assets?.html_handling)].map((address) => [
        canonicalLiteral(address.replaceAll('%', '%25')),
        path,
      ]),
    )
  return entries.length > 0 ? `rotas.openFiles(${quote(Object.fromEntries(entries))})` : undefined
}

function emitFronts(app: App, site: Site, tables: TableEmitter): string | undefined {
  const { config, spelling, languages } = site
  const fronts = [
    config.prefix && 'rotas.stripPrefix',
    emitOpenFiles(app, site),
    spelling && `rotas.respell(${tables.table(spelling.table)}, ${quote(spelling.spellings)})`,
    config.suffix && 'rotas.stripSuffix',
    languages && languages.tags.length > 1 && 'rotas.chooseLanguage',
  ].filter(Boolean)
  return fronts.length > 0 ? `[${fronts.join(', ')}]` : undefined
}

function emitRules(site: Site): string | undefined {
  const rules = site.rules.map((rule) => {
    const { target, locks, layouts, attributes } = rule
    const [name, args] = testOf(rule)
    const fields = [
      `test: rotas.${name}(${quote(args).slice(1, -1)})`,
      locks.length > 0 && `lock: rotas.lock(${quote(locks)}, 0)`,
      // Those of an address that answers by itself are on its route.
      !target && layouts && `layouts: ${emitLayouts(site, layouts)}`,
      !target && attributes && `attributes: ${emitData(attributes)}`,
    ]
    return `    { ${fields.filter(Boolean).join(', ')} },\n`
  })
  return rules.length > 0 ? `rotas.applyRules([\n${rules.join('')}  ])` : undefined
}

function emitIdentity(site: Site): string | undefined {
  if (!site.identity) return undefined
  const { page, signIn } = site.identity
  const url = signIn?.startsWith('/') ? (site.config.prefix ?? '') + signIn : signIn
  return `{ ${emitLoaders(site, page).join(', ')}, signIn: ${quote(url)} }`
}

function emitPages(site: Site): string | undefined {
  const entries = [...(site.runTimeViews.pages ?? [])].map(
    ([name, view]) =>
      `    [${quote(name)}, { ${emitLoaders(site, { view }, { locks: site.locksOf(view) })} }],\n`,
  )
  return entries.length > 0 ? `new Map([\n${entries.join('')}  ])` : undefined
}

export function emitOptions(app: App, site: Site, tables: TableEmitter, development: boolean): string[] {
  const { prefix, suffix, settings } = site.config
  const limits = { ...app.sites[0].config.limits, ...site.config.limits }
  const mounts = site.tree.mounts.map(({ id, prefix, settings }) => [id, { id, prefix, settings }])
  const fields = {
    site: site.domain && quote(site.domain),
    prefix: prefix && quote(prefix),
    suffix: suffix && quote(suffix),
    limits: Object.keys(limits).length > 0 && quote(limits),
    settings: settings && emitData(settings),
    mounts: mounts.length > 0 && emitData(Object.fromEntries(mounts)),
    mayUpgrade: mayUpgrade(app) && 'true',
    hono: needsHono(app, site) && 'rotas.hono',
    identity: emitIdentity(site),
    rules: emitRules(site),
    pages: emitPages(site),
    assets: app.sites.length > 1 && quote(assetFolder(site)),
    fronts: emitFronts(app, site, tables),
    lastResort: site.files.some(({ guarded }) => guarded) && 'rotas.guardedFile',
    build: !development && emitBuildName(app),
    explain: development && `rotas.explainErrors(${quote(`${pathToFileURL(app.root)}/`)})`,
  }
  return Object.entries(fields).flatMap(([name, code]) => (code ? `${name}: ${code}` : []))
}
