import type { App } from '../app.ts'
import type { Policy } from '../routes/policy.ts'
import { type FolderFiles, governing, type PageFiles } from '../routes/scan.ts'
import { inherited } from '../routes/special.ts'
import { viewModule } from '../views/links.ts'
import { codeModule } from './mirror.ts'
import { emitModels } from './models.ts'
import { emitOptions } from './options.ts'
import { TableEmitter } from './table.ts'

const quote = JSON.stringify

function emitRunTimeViews({ runTimeViews: { pages, hasInline } }: App): string[] {
  const entries = [...(pages ?? [])].map(
    ([name, file]) => `  [${quote(name)}, { view: () => import(${quote(`./${viewModule(file)}`)}) }],\n`,
  )
  return [
    ...(pages ? [`rotas.addPage([\n${entries.join('')}]);`] : []),
    ...(hasInline ? ['rotas.addPageInline();'] : []),
  ]
}

function emitPolicy(policy: Policy): string {
  return Object.entries(policy)
    .map(([name, value]) => (value ? `, ${name}: ${quote(value)}` : ''))
    .join('')
}

function emitExports(app: App): string[] {
  if (!app.workerFile) return ['export default rotas.createApp(manifest);']
  const { module, jobs, classes } = app.workerFile
  const from = quote(codeModule(app, module.source.file))
  const handlers = jobs.map((name) => `, ${name}: rotas.job(${name}, manifest.models)`)
  return [
    `import { ${jobs.join(', ')} } from ${from};`,
    `export { ${classes.join(', ')} } from ${from};`,
    `export default { ...rotas.createApp(manifest)${handlers.join('')} };`,
  ]
}

/** The Worker's entry module. */
export function emitWorker(app: App, development: boolean): string {
  const specials = app.folders.flatMap(({ special }) => Object.values(special))
  const folderIndexes = new Map(app.folders.map((folder, i) => [folder, i]))

  const fieldsOf = ({ folder, code, view }: PageFiles): string =>
    [
      `folder: ${folderIndexes.get(governing(folder))}`,
      ...(code ? [`code: () => import(${quote(codeModule(app, code))})`] : []),
      ...(view ? [`view: () => import(${quote(`./${viewModule(view)}`)})`] : []),
    ].join(', ')

  const emitFolder = (folder: FolderFiles): string => {
    const names = (pages: PageFiles[]): string[] => pages.map((page) => `special${specials.indexOf(page)}`)
    const [notFound] = names(inherited(folder, '_404'))
    const [error] = names(inherited(folder, '_500'))
    const middleware = names(inherited(folder, '_middleware')).reverse().join(', ')
    const layouts = names(inherited(folder, '_layout')).join(', ')
    return `{ middleware: [${middleware}], layouts: [${layouts}], notFound: ${notFound}, error: ${error} }`
  }

  const tables = new TableEmitter()
  const models = emitModels(app)
  const fields = [
    `table: ${tables.table(app.table)}`,
    `routes: [\n${app.routes.map(({ addresses, page, policy }) => `    { address: ${quote(addresses[0].text)}, ${fieldsOf(page)}${emitPolicy(policy)} },\n`).join('')}  ]`,
    `folders: [\n${app.folders.map((folder) => `    ${emitFolder(folder)},\n`).join('')}  ]`,
    ...(app.folderTable.entries.length > 0 ? [`folderTable: ${tables.table(app.folderTable)}`] : []),
    ...(app.views.length > 0 ? ['render: rotas.render'] : []),
    ...models.fields,
    ...emitOptions(app, development),
  ]
  return [
    '// Written by rotas build.',
    "import * as rotas from 'rotas/internal';",
    ...models.imports,
    '',
    ...tables.declarations(),
    ...specials.map((page, i) => `const special${i} = { ${fieldsOf(page)} };`),
    ...emitRunTimeViews(app),
    ...(app.members.length > 0
      ? [`rotas.addMembers(${app.members.map((group) => `rotas.${group}`).join(', ')});`]
      : []),
    '',
    `const manifest = {\n${fields.map((field) => `  ${field},\n`).join('')}};`,
    '',
    ...emitExports(app),
    '',
  ].join('\n')
}
