// Serves files of public/ from inside the Worker, through the assets binding.
import { find } from '../router/table/find.ts'
import { canonicalPath, decode, pathOf } from '../router/uri.ts'
import type { Front, Page } from './manifest.ts'
import type { Visit } from './visit.ts'

/** The folder of public/ that has no address. */
export const PRIVATE = '_private'

interface Assets {
  fetch(request: Request): Promise<Response>
}

/** A path as the assets binding spells it. It redirects any other spelling. */
export function assetUrl(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/')
}

/** Gives `undefined` where there is no such file. The path is the file's own, and is trusted. */
async function fetchAsset(
  { env, request, method, manifest }: Visit,
  path: string,
): Promise<Response | undefined> {
  const assets = (env as { ASSETS?: Assets } | undefined)?.ASSETS
  if (!assets)
    throw new Error(
      'There are no static files; give wrangler.toml an [assets] section with binding = "ASSETS"',
    )
  const passed = method === 'GET' || method === 'HEAD' ? ['if-none-match', 'range', 'if-range'] : []
  const headers = passed.flatMap((name): [string, string][] => {
    const value = request.headers.get(name)
    return value === null ? [] : [[name, value]]
  })
  const get = (target: string): Promise<Response> =>
    assets.fetch(new Request(new URL(target, request.url), { headers, redirect: 'manual' }))

  let response = await get(assetUrl((manifest.assets ?? '') + path))
  // The binding knows an HTML file by a name with no extension.
  if (response.status === 307 && path.endsWith('.html'))
    response = await get(response.headers.get('location')!)
  if (response.status >= 500) throw new Error(`The assets binding answered ${response.status} for ${path}`)
  if (response.ok || response.status === 304 || response.status === 416) return response
  await response.body?.cancel()
  return undefined
}

/** Every path that may stand for a file. An HTML file also goes by its name without the extension. */
export function pathsOfFile(path: string): string[] {
  if (!path.endsWith('.html')) return [path]
  const bare = path.slice(0, -'.html'.length)
  return bare.endsWith('/index') ? [path, bare, bare.slice(0, -'index'.length)] : [path, bare]
}

function middlewareAt(visit: Visit, path: string): Page[] {
  const { folders, folderTable, rules } = visit.manifest
  const uri = assetUrl(path)
  return [
    ...folders[(folderTable && find(folderTable, '', uri)?.route) ?? 0].middleware,
    ...(rules?.(visit, uri) ?? []),
  ]
}

/** A file whose name may come from a visitor. The name cannot leave `root`, or enter what is guarded below it. */
export async function fetchFile(visit: Visit, name: string, root: string): Promise<Response | undefined> {
  const segments = String(name)
    .replace(/^\//, '')
    .replace(/(^|\/)$/, '$1index.html')
    .split('/')
  const isPlain = (segment: string): boolean =>
    !/^\.*$|[\\\p{Cc}\p{Cs}]/u.test(segment) && segment.toLowerCase() !== PRIVATE
  if (!segments.every(isPlain)) return undefined
  const base = root.replace(/^\/*/, '/').replace(/\/*$/, '/')
  const path = base + segments.join('/')
  const vouched = middlewareAt(visit, base)
  const isOpen = (file: string): boolean =>
    pathsOfFile(file).every((each) =>
      middlewareAt(visit, each).every((page) => vouched.includes(page) || visit.hasEntered(page)),
    )
  const found = isOpen(path) && (await fetchAsset(visit, path))
  // The binding also finds an HTML file by a name with no extension.
  if (
    !found ||
    (!path.endsWith('.html') &&
      /html/.test(found.headers.get('content-type') ?? 'html') &&
      !isOpen(`${path}.html`))
  )
    return undefined
  // The platform calls every file public, which would let a shared cache hand it to anyone.
  const response = new Response(found.body, found)
  response.headers.delete('cache-control')
  return response
}

/** Serves the file at a request's address, once no route has taken it and its folder's middleware has run. */
export async function guardedFile(visit: Visit): Promise<Response | undefined> {
  const path = pathOf(visit.uri)
  if ((visit.method !== 'GET' && visit.method !== 'HEAD') || /%2f/i.test(path)) return undefined
  const name = decode(path)
  return (
    (await fetchFile(visit, name, '')) ??
    (/\.\w+$|\/$/.test(name) ? undefined : fetchFile(visit, `${name}.html`, ''))
  )
}

/** Serves, before any route, files that the platform would if it knew their addresses. */
export function openFiles(assets: Record<string, string>): Front {
  return (visit) => {
    const asset = assets[canonicalPath(pathOf(visit.uri))]
    if (asset === undefined || (visit.method !== 'GET' && visit.method !== 'HEAD')) return undefined
    return fetchAsset(visit, asset).then((response) => response ?? visit.refuse(404, 'Not Found'))
  }
}
