import { isOrdinary } from '../cosmo/values.ts'
import type { Values } from '../router/template/expand.ts'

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

/**
 * A list page makes a link for each row, nearly always from ids and slugs, which need no encoding. For any
 * other link this gives `undefined`. `count` is how many params were given.
 */
export function quickLink(address: string, params: Values, count: number): string | undefined {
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
