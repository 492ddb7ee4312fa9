import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { getMimeType } from 'hono/utils/mime'
import { prettyPath } from '../../adapters/locate.ts'
import type { Asset, Statics } from '../../adapters/site.ts'
import { assetUrl } from '../../web/files.ts'
import type { App } from '../app.ts'
import { failFile, type Source } from '../problem.ts'
import { readSource } from '../source.ts'
import type { Files, Platform, PublicFile } from './platform.ts'
import { headersFor, readHeaderRules, readRedirects } from './rules.ts'

/** Both platforms take a function of 250 MB, which must hold the code as well. */
const MOST_BYTES = 200e6

const MORE_TYPES = {
  md: 'text/markdown; charset=utf-8',
  vtt: 'text/vtt; charset=utf-8',
  atom: 'application/atom+xml',
  rss: 'application/rss+xml',
  wav: 'audio/wav',
  mov: 'video/quicktime',
}

function settingsFile(root: string, name: string): Source {
  const file = `public/${name}`
  return existsSync(join(root, file)) ? readSource(root, file) : { file, text: '' }
}

/** Every static file goes into the function, for `env.ASSETS`. The platform gets those that anyone may have. */
export function planStatics(
  root: string,
  { statics: listed, wrangler }: App,
  { name, functionFolder, staticFolder }: Platform,
): { statics: Statics; served: PublicFile[]; files: Files } {
  const settings = wrangler?.settings.assets ?? {}
  const headerRules = readHeaderRules(settingsFile(root, '_headers'))
  const statics: Statics = {
    files: [],
    redirects: readRedirects(settingsFile(root, '_redirects')),
    prettyHtml: settings.html_handling !== 'none',
    appFirst: settings.run_worker_first ?? false,
  }
  const redirected = statics.redirects.map(({ from }) => new RegExp(from))
  const served: PublicFile[] = []
  const files: Files = new Map()
  let total = 0

  for (const { file, path, guarded } of listed) {
    const bytes = readFileSync(join(root, file))
    total += bytes.length
    if (total > MOST_BYTES)
      failFile(
        file,
        `with this, static files are over the 200 MB that a function on ${name} has room for; list some in public/.assetsignore`,
      )
    const addresses = [statics.prettyHtml ? prettyPath(path) : path, path].map(assetUrl)
    const headers = headersFor(headerRules, addresses[0])
    const asset: Asset = {
      hash: createHash('sha256').update(bytes).digest('hex').slice(0, 32),
      size: bytes.length,
      headers: {
        'content-type': getMimeType(path) ?? getMimeType(path, MORE_TYPES) ?? 'application/octet-stream',
        'cache-control': 'public, max-age=0, must-revalidate',
        ...headers,
      },
      ...(guarded && { guarded }),
    }
    statics.files.push([path, asset])
    files.set(`${functionFolder}/assets/${asset.hash}`, { copy: file })
    // The function follows _redirects, whose rules come before files.
    if (guarded || redirected.some((rule) => addresses.some((address) => rule.test(address)))) continue
    served.push({ file, path, headers })
    files.set(staticFolder + path, { copy: file })
  }
  return { statics, served, files }
}
