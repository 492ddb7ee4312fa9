// What Cloudflare does with static files, before the Worker and behind its assets binding.
import { decode } from '../../router/uri.ts'
import { assetUrl } from '../files.ts'
import { workerFirst } from '../worker-first.ts'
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

/** The platform's own answer, unless the request goes on to the Worker. */
export function platformAnswer(
  assets: AssetsOutline,
  method: string,
  { pathname, search }: URL,
): { status?: number; location?: string; file?: string } | undefined {
  const isWorkerFirst = workerFirst(assets.workerFirst)(pathname)
  if (isWorkerFirst) return undefined
  const asset = assetAt(assets, decode(pathname).replace(/\/+/g, '/'))
  // Where no rule says, the platform takes only the requests that it has a file for.
  if (!asset) return isWorkerFirst === false ? { status: 404 } : undefined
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
