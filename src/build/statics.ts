// Works out which files of public/ the platform may serve by itself, and which must wait for the Worker.
import { find } from '../router/table/find.ts'
import { assetUrl, PRIVATE } from '../web/files.ts'
import { listFiles } from './files.ts'
import { type Place, problemAt, type Report } from './problem.ts'
import type { FolderFiles } from './routes/scan.ts'
import { inherited } from './routes/special.ts'
import { liveTable, type PlannedTable } from './routes/table.ts'
import type { Wrangler, WranglerSettings } from './wrangler.ts'

export interface StaticFile {
  /** Its source, from the app's root. */
  file: string
  /** Its path in the assets binding, not encoded. */
  path: string
  /** Whether requests for it go to the Worker first. */
  guarded: boolean
}

/** Files that hold settings of the platform, and are never served. */
const SETTINGS = ['/_headers', '/_redirects']

/** The paths at which the platform serves a file. */
export function addressesOf(path: string, handling = 'auto-trailing-slash'): string[] {
  if (!path.endsWith('.html') || handling === 'none') return [path]
  const bare = path.replace(/(?:\/index)?\.html$/, '')
  const hasSlash = handling === 'auto-trailing-slash' ? path.endsWith('/index.html') : handling[0] === 'f'
  return [hasSlash || !bare ? `${bare}/` : bare]
}

/** What `run_worker_first` says of a path: `undefined` where no rule names it. */
function workerFirst(rules: boolean | string[] | undefined, path: string): boolean | undefined {
  if (!Array.isArray(rules)) return rules || undefined
  const matches = (rule: string): boolean =>
    new RegExp(`^${rule.replace(/[^\w/]/g, (mark) => (mark === '*' ? '.*' : `\\${mark}`))}$`).test(
      assetUrl(path),
    )
  if (rules.some((rule) => rule[0] === '!' && matches(rule.slice(1)))) return false
  return rules.some(matches) || undefined
}

interface Guards {
  folders: FolderFiles[]
  folderTable: PlannedTable
  wrangler: Wrangler | undefined
}

/** Each of wrangler's environments may have assets settings of its own. */
function assetSettings(wrangler: Wrangler | undefined): NonNullable<WranglerSettings['assets']>[] {
  const { assets, env = {} } = wrangler?.settings ?? {}
  return [assets ?? {}, ...Object.values(env).flatMap((each) => each.assets ?? [])]
}

/** Lists public/. Fails for a file that the platform would hand out past its guard. */
export function readStatics(
  root: string,
  { folders, folderTable, wrangler }: Guards,
  report: Report,
): StaticFile[] {
  const table = liveTable(folderTable)
  const settings = assetSettings(wrangler)

  /** The middleware at the top of routes/ wraps the whole app, and is no sign that a file is secret. */
  const guardOf = (path: string): string | undefined =>
    inherited(folders[find(table, '', assetUrl(path))?.route ?? 0], '_middleware').find(
      ({ folder }) => folder.parent,
    )?.file

  const told = new Set<string>()
  const complain = (file: string, reason: string, rule: string, other = ''): void => {
    if (told.has(rule)) return
    told.add(rule)
    const place: Place = wrangler?.placeOf('run_worker_first', 'assets') ?? {
      source: { file, text: '' },
      at: 0,
    }
    const remedy = `add "${rule}" to the list run_worker_first, under [assets] in wrangler's settings${other}`
    report.errors.push(problemAt(place, `${file} would be served to anyone, though ${reason}; ${remedy}`))
  }

  return listFiles(root, 'public').flatMap((file): StaticFile[] => {
    const path = file.slice('public'.length)
    if (SETTINGS.includes(path)) return []
    const verdicts = settings.flatMap(({ run_worker_first: rules, html_handling: handling }) =>
      addressesOf(path, handling).map((address) => ({ address, isFirst: workerFirst(rules, address) })),
    )
    const privateFolder = new RegExp(`^.*?/${PRIVATE}/`, 'i').exec(path)?.[0]
    for (const { address, isFirst } of verdicts) {
      const guard = isFirst === undefined && guardOf(address)
      const rule = assetUrl(address).replace(/(.)\/[^/]*$/, '$1/*')
      if (privateFolder && !isFirst) complain(file, `it is in ${PRIVATE}/`, `${assetUrl(privateFolder)}*`)
      else if (guard)
        complain(file, `${guard} is there to see such requests`, rule, `, or "!${rule}" if it is public`)
    }
    return [{ file, path, guarded: verdicts[0].isFirst === true }]
  })
}
