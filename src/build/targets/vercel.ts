// Vercel's Build Output API, version 3.
import { assetUrl } from '../../web/files.ts'
import type { Platform, PublicFile } from './platform.ts'
import { escapePattern } from './rules.ts'

const OUTPUT = '.vercel/output'
const FUNCTION = '__rotas'
const FOLDER = `${OUTPUT}/functions/${FUNCTION}.func`
/** Vercel takes a pattern of 4,096 characters at most. */
const LONGEST_PATTERN = 4000

const SETTINGS = {
  runtime: 'nodejs24.x',
  handler: 'app.mjs',
  launcherType: 'Nodejs',
  shouldAddHelpers: false,
  supportsResponseStreaming: true,
}

/** Files are named one by one. A pattern would also put their headers, Cache-Control too, on the app's pages. */
function headerRoutes(served: PublicFile[]): object[] {
  const routes: object[] = []
  const given = served.filter(({ headers }) => Object.keys(headers).length > 0)
  for (const files of Map.groupBy(given, ({ headers }) => JSON.stringify(headers)).values()) {
    const spellings = files
      .flatMap(({ path }) => [path, path.replace(/\/index\.html$/, '/')])
      .flatMap((path) => [assetUrl(path), encodeURI(path), path])
    const lists = ['']
    for (const pattern of new Set(spellings.map(escapePattern))) {
      if (lists.at(-1)!.length + pattern.length > LONGEST_PATTERN) lists.push('')
      lists[lists.length - 1] += `|${pattern}`
    }
    for (const list of lists) {
      const src = `^(?:${list.slice(1)})$`
      routes.push({ src, headers: files[0].headers, caseSensitive: true, continue: true })
    }
  }
  return routes
}

export const vercel: Platform = {
  name: 'Vercel',
  adapter: 'vercel',
  output: OUTPUT,
  functionFolder: FOLDER,
  staticFolder: `${OUTPUT}/static`,
  configure(_, served) {
    const routes = [...headerRoutes(served), { handle: 'filesystem' }, { src: '/(.*)', dest: `/${FUNCTION}` }]
    const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`
    return new Map([
      [`${OUTPUT}/config.json`, json({ version: 3, routes })],
      [`${FOLDER}/.vc-config.json`, json(SETTINGS)],
    ])
  },
}
