// What Cloudflare does with static files, before the Worker and behind its assets binding.
import { decode } from '../../router/uri.ts'
import { assetUrl } from '../files.ts'
import type { AssetsOutline } from './outline.ts'

type Asset = AssetsOutline['files'][number]

/** The file that has this path as its address, or as another name that redirects there. */
function assetAt({ files, htmlHandling }: AssetsOutline, path: string): Asset | undefined {
  const exact = files.find(({ address }) => address === path) ?? files.find((each) => each.path === path)
  if (exact || htmlHandling === 'none') return exact
  const bare = path.replace(/(?:\/index)?\.html$|\/index$|\/$/, '')
  const found = files.find((each) => each.path === `${bare}.html` || each.path === `${bare}/index.html`)
  // Where more follows it, index is taken for the name of any other page.
  if (!found || !bare.endsWith('/index')) return found
  return { ...found, address: htmlHandling === 'force-trailing-slash' ? `${bare}/` : bare }
}

/** Who gets a request first. If `run_worker_first` does not say, the platform takes those that it has a file for. */
function firstFor({ workerFirst }: AssetsOutline, pathname: string): 'worker' | 'platform' | undefined {
  if (!Array.isArray(workerFirst)) return workerFirst ? 'worker' : undefined
  const fitting = workerFirst.filter((rule) => {
    const parts = rule.replace(/^!/, '').split('*')
    return new RegExp(`^${parts.map((part) => part.replace(/\W/g, '\\$&')).join('.*')}$`).test(pathname)
  })
  if (fitting.length === 0) return undefined
  return fitting.some((rule) => rule[0] === '!') ? 'platform' : 'worker'
}

/** The platform's own answer, unless the request goes on to the Worker. */
export function platformAnswer(
  assets: AssetsOutline,
  method: string,
  { pathname, search }: URL,
): { status?: number; location?: string; file?: string } | undefined {
  const first = firstFor(assets, pathname)
  if (first === 'worker') return undefined
  const asset = assetAt(assets, decode(pathname).replace(/\/+/g, '/'))
  if (!asset) return first && { status: 404 }
  if (method !== 'GET' && method !== 'HEAD') return { status: 405 }
  const address = assetUrl(asset.address)
  return address === pathname ? { file: asset.file } : { status: 307, location: address + search }
}

/** The source of the file that the Worker gets when it asks its binding for a path. */
export function boundFile(assets: AssetsOutline, path: string): string | undefined {
  // For an HTML file it follows one redirect.
  const asked = (path.endsWith('.html') && assetAt(assets, path)?.address) || path
  const asset = assetAt(assets, asked)
  return asset?.address === asked ? asset.file : undefined
}
