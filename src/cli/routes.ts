import { readApp } from '../build/app.ts'
import { listRoutes } from '../build/report/table.ts'
import { columns } from './columns.ts'
import { printWarnings } from './print.ts'
import { siteNamed } from './site.ts'

export function routesCommand(root: string, site: string | undefined, json: boolean): void {
  const app = readApp(root)
  printWarnings(app.warnings)
  const rows = listRoutes(siteNamed(app, site))
  const head = ['METHODS', 'ADDRESS', 'FILE', ...(rows.some(({ locks }) => locks) ? ['LOCKS'] : [])]
  const cells = rows.map(({ methods, address, file, locks }) => [
    methods.join(' '),
    address,
    file,
    ...(locks ? [locks.join(' ')] : []),
  ])
  console.log(json ? JSON.stringify(rows, undefined, 2) : columns([head, ...cells]))
}
