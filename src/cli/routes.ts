import { readApp } from '../build/app.ts'
import { labelOf } from '../build/routes/address.ts'
import { printWarnings } from './build.ts'
import { columns } from './columns.ts'

export function routesCommand(root: string, json: boolean): void {
  const { table, routes, warnings } = readApp(root)
  printWarnings(warnings)
  const rows = table.rows.map(({ route, address, methods }) => ({
    methods: methods ?? ['ALL'],
    address: labelOf(address),
    file: routes[route].page.file,
    view: routes[route].page.view,
  }))
  const cells = rows.map(({ methods, address, file }) => [methods.join(' '), address, file])
  console.log(json ? JSON.stringify(rows, undefined, 2) : columns([['METHODS', 'ADDRESS', 'FILE'], ...cells]))
}
