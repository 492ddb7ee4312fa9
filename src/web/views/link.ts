import { field } from '../../cosmo/values.ts'
import type { Values } from '../../router/template/expand.ts'
import { link as expand, placed } from '../link.ts'
import { quickLink } from '../quick-link.ts'
import type { Web } from '../web.ts'
import { argumentsOf } from './arguments.ts'

/** `link(address, params)`, or `$link{ address, name = value }`, whose record of params may also come second. */
export function link(first: unknown, second?: unknown): string {
  if (typeof first !== 'object' || first === null) {
    const [address, params] = [String(first ?? ''), (second || {}) as Values]
    return quickLink(address, params, Object.keys(params).length) ?? expand(address, params)
  }
  const address = String(field(first, 1) ?? '')
  const record = field(first, 2) as Values | undefined
  const keys = Object.keys(first)
  const url = record ? undefined : quickLink(address, first as Values, keys.length - 1)
  if (url !== undefined) return url
  const named = keys.filter((key) => !/^\d+$/.test(key)).map((key) => [key, (first as Values)[key]])
  return expand(address, { ...record, ...Object.fromEntries(named) })
}

/** `link` for an app that may have a prefix or a suffix. */
export function linkIn(web: Web): typeof link {
  return web.prefix || web.suffix ? (first, second) => placed(web, link(first, second)) : link
}

export function staticLinkIn(web: Web): (...given: unknown[]) => string {
  return (...given) => web.staticLink(String(argumentsOf(given)[0] ?? ''))
}
