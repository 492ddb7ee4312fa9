import { readApp } from '../build/app.ts'
import type { Site } from '../build/site.ts'
import { labelOf } from '../build/routes/address.ts'
import type { FolderFiles } from '../build/routes/scan.ts'
import { inherited } from '../build/routes/special.ts'
import { liveTable } from '../build/routes/table.ts'
import { MAX_URL, refer } from '../router/outcome.ts'
import { find } from '../router/table/find.ts'
import { targetOf } from '../router/uri.ts'
import { columns } from './columns.ts'
import { UsageError } from './error.ts'

/** What happens to a request. A `status` means that no route answers it. */
interface Explanation {
  status?: number
  allow?: string
  location?: string
  file?: string
  address?: string
  params?: unknown
  middleware?: string[]
  view?: string
  layouts?: string[]
  /** The routes that `reparse` would go on to. */
  next?: string[]
}

function middlewareOf(folder: FolderFiles): string[] {
  return inherited(folder, '_middleware')
    .map(({ file }) => file)
    .reverse()
}

function explain(app: Site, method: string, uri: string): Explanation {
  const table = liveTable(app.table)
  const hit = find(table, method, uri)
  if (hit) {
    const { file, view, folder } = app.routes[hit.route].page
    const next = new Set<string>()
    for (let later = hit; (later = find(table, method, uri, later.rank + 1)!);)
      next.add(app.routes[later.route].page.file)
    next.delete(file)
    const address = labelOf(app.table.entries[hit.rank].row.address)
    const layouts = view ? inherited(folder, '_layout').map((layout) => layout.view!) : []
    return {
      file,
      address,
      params: hit.params,
      middleware: middlewareOf(folder),
      view,
      layouts,
      next: [...next],
    }
  }
  const referral = refer(table, method, uri)
  if (referral) {
    return {
      status: referral.status,
      ...referral.headers,
      middleware: middlewareOf(app.routes[referral.near.route].page.folder),
    }
  }
  const folder = app.folders[find(liveTable(app.folderTable), '', uri)?.route ?? 0]
  return { status: 404, file: inherited(folder, '_404')[0]?.file, middleware: middlewareOf(folder) }
}

/** Prints what answers a request. Gives whether a route does. */
export function matchCommand(root: string, method: string, target: string, json: boolean): boolean {
  const url = URL.parse(target.startsWith('/') ? `http://localhost${target}` : target)
  if (!url?.protocol.startsWith('http'))
    throw new UsageError(`${target} is not a path or a URL; try rotas match GET /post/1`)
  const explanation =
    url.href.length > MAX_URL
      ? { status: 414 }
      : explain(readApp(root).sites[0], method.toUpperCase(), targetOf(url.href))
  const rows = Object.entries(explanation).map(([name, value]) => [
    name,
    name === 'params' ? JSON.stringify(value) : [value ?? []].flat().join(', '),
  ])
  console.log(
    json ? JSON.stringify(explanation, undefined, 2) : columns(rows.filter(([, value]) => value !== '')),
  )
  return explanation.status === undefined
}
