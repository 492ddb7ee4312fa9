// Netlify's Frameworks API.
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parse } from 'smol-toml'
import { prettyPath } from '../../adapters/locate.ts'
import { assetUrl } from '../../web/files.ts'
import { fail, failFile, problemWith } from '../problem.ts'
import { readSource } from '../source.ts'
import type { Files, Platform, PublicFile } from './platform.ts'

const OUTPUT = '.netlify/v1'
const FOLDER = `${OUTPUT}/functions/rotas`
const STATIC = `${OUTPUT}/static`
const SETTINGS = 'netlify.toml'

const FIRST_SETTINGS = `[build]
command = "npx rotas build --target netlify"
publish = "${STATIC}"

[build.environment]
NODE_VERSION = "24"
`

/** Netlify reads `config` from the source of this file, so it is kept out of the bundle. */
const ENTRY = `// Written by rotas build.
import handler from './app.mjs'

export default handler

export const config = {
  name: 'Rotas',
  path: '/*',
  preferStatic: true,
  nodeBundler: 'none',
  includedFiles: ['**'],
}
`

interface Settings {
  build?: { publish?: unknown }
  context?: Record<string, { publish?: unknown }>
}

/** Any other folder would be served as it stands: guarded files, or the app's source. */
function checkPublished(root: string): void {
  const source = readSource(root, SETTINGS)
  let settings: Settings
  try {
    settings = parse(source.text) as Settings
  } catch (error) {
    failFile(SETTINGS, `${(error as Error).message.split('\n')[0]}; mend it`)
  }
  const overrides = Object.values(settings.context ?? {}).flatMap(({ publish }) => publish ?? [])
  const isOurs = (folder: unknown): boolean => resolve(root, `./${String(folder)}`) === resolve(root, STATIC)
  if ([settings.build?.publish, ...overrides].every(isOurs)) return
  const at = Math.max(0, source.text.search(/(?<=^\s*)publish\s*=(?!.*\.netlify\/v1\/static)/m))
  fail(
    { source, at },
    `Netlify would publish files that are not public; set publish = "${STATIC}" under [build]`,
  )
}

/** Files are named one by one, so that the rules need not mean to Netlify what they mean to Cloudflare. */
function headerRules(served: PublicFile[]): string {
  const rules = served.flatMap(({ path, headers }) => {
    const lines = Object.entries(headers).map(([name, value]) => `  ${name}: ${value}\n`)
    const addresses = lines.length > 0 ? [...new Set([path, prettyPath(path)])] : []
    return addresses.map((address) => `${assetUrl(address).replaceAll('*', '%2A')}\n${lines.join('')}`)
  })
  return rules.join('')
}

export const netlify: Platform = {
  name: 'Netlify',
  adapter: 'netlify',
  output: OUTPUT,
  functionFolder: FOLDER,
  staticFolder: STATIC,
  configure(root, served, warnings) {
    const files: Files = new Map([
      [`${FOLDER}/rotas.mjs`, ENTRY],
      // Written even if empty, as Netlify fails a deploy whose folder to publish is not there.
      [`${STATIC}/_headers`, headerRules(served)],
    ])
    if (existsSync(join(root, SETTINGS))) checkPublished(root)
    // Netlify's own build has chosen what to publish by now.
    else if (process.env.NETLIFY === 'true')
      failFile(
        SETTINGS,
        'this file is missing; run rotas build --target netlify on your machine, and commit it',
      )
    else {
      files.set(SETTINGS, FIRST_SETTINGS)
      warnings.push(problemWith(SETTINGS, 'this file was missing, and has been written; commit it'))
    }
    return files
  },
}
