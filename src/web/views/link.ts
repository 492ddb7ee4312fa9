import { field, isOrdinary } from '../../cosmo/values.ts'
import type { Values } from '../../router/template/expand.ts'
import { link as expand, placed } from '../link.ts'
import type { Web } from '../web.ts'
import { argumentsOf } from './helpers.ts'

/** An address such as `/post/{id}/edit`, whose variables are whole segments or plain parts of them. */
const SIMPLE = /^(?:\/[\w-]*(?:\{[a-z_]\w*\}[\w-]*)?)+$/i
const MAX_REMEMBERED = 200

/** Each address, split so that its odd parts are names, or with no parts if it is not simple. */
const addresses = new Map<string, string[]>()

function partsOf(address: string): string[] {
  let parts = addresses.get(address)
  if (!parts) {
    if (addresses.size === MAX_REMEMBERED) addresses.clear()
    const isSimple = address.length < 200 && SIMPLE.test(address) && !address.startsWith('//')
    parts = isSimple ? address.split(/[{}]/) : []
    const names = parts.filter((_, i) => i % 2)
    if (new Set(names).size < names.length || !names.every(isOrdinary)) parts = []
    if (address.length < 200) addresses.set(address, parts)
  }
  return parts
}

/** A list page makes a link for each row, nearly always from ids and slugs, which need no encoding. */
function quickly(address: string, params: Values, count: number): string | undefined {
  const parts = partsOf(address)
  if (parts.length !== 2 * count + 1) return undefined
  let [url] = parts
  for (let i = 1; i < parts.length; i += 2) {
    const value = params[parts[i]]
    if (!Number.isSafeInteger(value) && (typeof value !== 'string' || !/^[\w-]+$/.test(value)))
      return undefined
    url += String(value) + parts[i + 1]
  }
  return url
}

/** `link(address, params)`, or `$link{ address, name = value }`, whose record of params may also come second. */
export function link(first: unknown, second?: unknown): string {
  if (typeof first !== 'object' || first === null) {
    const [address, params] = [String(first ?? ''), (second || {}) as Values]
    return quickly(address, params, Object.keys(params).length) ?? expand(address, params)
  }
  const address = String(field(first, 1) ?? '')
  const record = field(first, 2) as Values | undefined
  const keys = Object.keys(first)
  const url = record ? undefined : quickly(address, first as Values, keys.length - 1)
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
