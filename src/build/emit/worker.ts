import { GROUP_SIZE } from '../../web/routes.ts'
import type { App } from '../app.ts'
import { LanguageEmitter, vocabularyOf } from '../languages/emit.ts'
import type { Route } from '../routes/route.ts'
import type { Site } from '../site.ts'
import { usesCache } from './build-name.ts'
import { FolderEmitter } from './folders.ts'
import { emitManager } from './manager.ts'
import { ModelEmitter } from './models.ts'
import { emitOptions } from './options.ts'
import { emitData, emitLayouts, emitLoaders } from './pages.ts'
import { TableEmitter } from './table.ts'

const quote = JSON.stringify

function emitRoute(
  site: Site,
  route: Route,
  folders: FolderEmitter,
  { isCached, development }: Record<'isCached' | 'development', boolean>,
): string {
  const { addresses, page, policy, declared, isExempt } = route
  const vocabulary = vocabularyOf(site, page.file)
  const aliases = isCached && addresses.length > 1 && addresses.slice(1).map(({ text }) => text)
  const data = Object.entries({
    file: development && page.file,
    aliases,
    ...policy,
    isExempt,
    vocabulary,
    attributes: declared?.attributes,
  })
  const fields = [
    `address: ${quote(addresses[0].text)}`,
    `folder: ${folders.folderFor(route)}`,
    ...emitLoaders(site, page),
    ...data.flatMap(([name, value]) => (value ? `${name}: ${emitData(value)}` : [])),
    ...(declared?.layouts ? [`layouts: ${emitLayouts(site, declared.layouts)}`] : []),
  ]
  return `{ ${fields.join(', ')} }`
}

function emitList(items: string[]): string {
  return `[\n${items.map((item) => `    ${item},\n`).join('')}  ]`
}

/** An engine only skims a `function`, where it would compile the same routes in a list. */
function emitGroups(routes: string[]): string {
  const groups = Map.groupBy(routes, (_, i) => Math.floor(i / GROUP_SIZE)).values()
  return `rotas.inGroups([${[...groups].map((group) => `function () { return ${emitList(group)}; }`).join(', ')}])`
}

/** The members of `web` that the app uses. */
function emitMembers({ sites, members }: App): string[] {
  const uses = sites.map(({ runTimeViews }) => runTimeViews)
  return [
    ...(uses.some(({ pages }) => pages) ? ['rotas.addPage();'] : []),
    ...(uses.some(({ hasInline }) => hasInline) ? ['rotas.addPageInline();'] : []),
    ...(sites.some(({ languages }) => languages) ? ['rotas.addMembers(rotas.languageMembers);'] : []),
    ...(members.length > 0
      ? [`rotas.addMembers(${members.map((group) => `rotas.${group}`).join(', ')});`]
      : []),
  ]
}

function emitExports(whole: App, development: boolean): string[] {
  const { sites, workerFile } = whole
  const domains = sites.flatMap(({ domains }, i) => domains.map((domain) => `[${quote(domain)}, site${i}]`))
  const made = `rotas.createApp(${domains.length > 0 ? `rotas.bySite(site0, [${domains.join(', ')}])` : 'site0'})`
  const app = development ? emitManager(whole, made) : made
  if (!workerFile) return [`export default ${app};`]
  const { module, jobs, classes } = workerFile
  const from = quote(sites[0].code.pathOf(module.source.file))
  return [
    `import { ${jobs.map((name) => `${name} as ${name}Job`).join(', ')} } from ${from};`,
    `export { ${classes.join(', ')} } from ${from};`,
    `export default { ...${app}${jobs.map((name) => `, ${name}: rotas.job(${name}Job, site0.models)`).join('')} };`,
  ]
}

/** The Worker's entry module. */
export function emitWorker(app: App, development: boolean): string {
  const tables = new TableEmitter()
  const models = new ModelEmitter(app.database)
  const languages = new LanguageEmitter()
  const isCached = usesCache(app)
  const manifests = app.sites.flatMap((site, i) => {
    const folders = new FolderEmitter(site, i > 0 ? `site${i}_` : '')
    const fields = [
      `table: ${tables.table(site.table)}`,
      `route: ${emitGroups(site.routes.map((route) => emitRoute(site, route, folders, { isCached, development })))}`,
      `folders: ${emitList(folders.folders())}`,
      ...(site.folderTable.entries.length > 0 ? [`folderTable: ${tables.table(site.folderTable)}`] : []),
      ...(app.views.length > 0 ? ['render: rotas.render'] : []),
      ...models.fields(site),
      ...languages.fields(site, development),
      ...emitOptions(app, site, tables, development),
    ]
    return [
      ...folders.declarations(),
      `const site${i} = {\n${fields.map((field) => `  ${field},\n`).join('')}};`,
      '',
    ]
  })
  return [
    '// Written by rotas build.',
    "import * as rotas from 'rotas/internal';",
    ...models.declarations(),
    ...tables.declarations(),
    ...languages.declarations(),
    ...emitMembers(app),
    '',
    ...manifests,
    ...emitExports(app, development),
    '',
  ].join('\n')
}
