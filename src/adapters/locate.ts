// Which static file answers an address, by the rules of Cloudflare's assets.
import { assetUrl } from '../web/files.ts'
import type { Asset, Redirect, Statics } from './site.ts'

/** A file, or a redirect. One to a file's proper address names that file too. */
export type Located = { asset: Asset } | { asset?: Asset; status: number; location: string }

/** The one address of a file, where HTML goes without its extension. */
export function prettyPath(path: string): string {
  return path.replace(/(?<=\/)index\.html$|(?<!\/)\.html$/, '')
}

export function fillPlaceholders(text: string, { groups = {} }: RegExpExecArray): string {
  return text.replace(/:([a-z]\w*)/gi, (whole, name: string) => groups[name] ?? whole)
}

function decodePath(path: string): string | undefined {
  try {
    return decodeURIComponent(path)
  } catch {
    return undefined
  }
}

function locationOf({ to }: Redirect, match: RegExpExecArray, url: URL): URL | undefined {
  // With two slashes at its start, what a visitor typed would be taken for a host.
  const target = URL.parse(fillPlaceholders(to, match).replace(/^\/+/, '/'), url)
  if (target) target.search ||= url.search
  return target ?? undefined
}

/** Paths are only ever looked up in a list, so none can lead out of the folder. */
export function locator({ files, redirects, prettyHtml }: Statics): (url: URL) => Located | undefined {
  const rules = redirects.map((rule) => ({ rule, pattern: new RegExp(rule.from) }))
  const assets = new Map(files)
  const addresses = new Map(prettyHtml ? files.map(([path, asset]) => [prettyPath(path), asset]) : files)
  // Of about and about.html, the first keeps the address.
  for (const [path, asset] of files) if (path === prettyPath(path)) addresses.set(path, asset)

  const find = ({ pathname, search }: URL): Located | undefined => {
    const path = decodePath(pathname)
    if (path === undefined) return undefined
    if (addresses.has(path)) return { asset: addresses.get(path)! }
    if (!prettyHtml) return undefined
    const exact = assets.get(path)
    const stem = path.replace(/\/index(?:\.html)?$|\.html$|\/$/, '')
    const forms = /\/index(?:\.html)?$/.test(path) ? [`${stem}/`, stem] : [stem, `${stem}/`]
    const moved = forms.find((form) => {
      const page = assets.get(form.endsWith('/') ? `${form}index.html` : `${form}.html`)
      return page && page === addresses.get(form) && page === (exact ?? page)
    })
    if (!moved) return exact && { asset: exact }
    return { asset: addresses.get(moved), status: 307, location: assetUrl(moved) + search }
  }

  return (url) => {
    for (const { rule, pattern } of rules) {
      const match = pattern.exec(url.pathname)
      const target = match && locationOf(rule, match, url)
      if (!target) continue
      if (rule.status === 200) return find(target)
      const local = target.pathname.replace(/^\/+/, '/') + target.search + target.hash
      return { status: rule.status, location: rule.to[0] === '/' ? local : target.href }
    }
    return find(url)
  }
}
