import type { Layout, Loaded } from './manifest.ts'
import type { Web } from './web.ts'

type Controller = (web: Web) => unknown

export async function load(page: Layout): Promise<Loaded> {
  const [code, view] = await Promise.all([page.code?.(), page.view?.()])
  return (page.loaded = { code, view })
}

/** Calls a route's handler. A page with no controller has no data. */
export function callRoute({ code }: Loaded, web: Web): unknown {
  if (!code) return {}
  const { method } = web
  // A client chooses the method, so it must not reach an export that is not a handler.
  const named =
    (method === 'GET' || method === method.toUpperCase()) && (code[method] ?? (method === 'HEAD' && code.GET))
  return ((typeof named === 'function' ? named : code.ALL) as Controller)(web)
}

/** Calls the controller of a layout or an error page, which answers for every method. */
export function callSpecial({ code }: Loaded, web: Web): unknown {
  const controller = code && (code.default ?? code.ALL ?? code.GET)
  return controller ? (controller as Controller)(web) : {}
}
