import { encodeComponent } from '../html/percent.ts'
import { expand, type Value, valueOf, type Values } from '../router/template/expand.ts'
import { parseTemplate } from '../router/template/parse.ts'
import { checkLink, pathOf } from '../router/uri.ts'
import { MOUNT, type Web } from './web.ts'

/** The URL of a route. Values that its template does not name go in the query. */
export function link(address: string, params: Values = {}): string {
  const parts = parseTemplate(address)
  const values: Record<string, Value> = { ...params }
  const others = { ...params }
  for (const part of parts) {
    if (typeof part === 'string') continue
    for (const [i, { name }] of part.variables.entries()) {
      const value = valueOf(params, name)
      delete others[name]
      const isMissing =
        part.operator === '' ? String(value ?? '') === '' : part.operator === '+' && value === undefined
      if (i === 0 && isMissing) throw new TypeError(`A link to ${address} needs a value for ${name}`)
      // RFC 6570 lets these through under +, where they would end the path or be decoded once too often.
      if (part.operator === '+' && typeof value === 'string')
        values[name] = value.replace(/[%?#]/g, encodeComponent)
      if (part.operator === '/' && value === '') delete values[name]
    }
  }
  const uri = expand(parts, values) || '/'
  const hash = uri.includes('#') ? uri.indexOf('#') : uri.length
  const operator = pathOf(uri).length < hash ? '&' : '?'
  const query = expand([{ operator, variables: [{ name: 'others', explode: true }] }], { others } as Values)
  return checkLink(uri.slice(0, hash) + query + uri.slice(hash), address)
}

/** A route's URL with the app's prefix and suffix. A path that ends in a slash takes no suffix. */
export function placed(web: Web<unknown>, url: string): string {
  const { prefix, suffix } = web
  if (url[0] !== '/' || prefix + suffix === '') return url
  const path = pathOf(url)
  // An application's index is at its prefix itself.
  const whole = path === '/' && web[MOUNT]?.prefix ? prefix : prefix + path
  return whole + (whole.endsWith('/') ? '' : suffix) + url.slice(path.length)
}
