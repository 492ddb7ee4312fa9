import type { Values } from '../../router/template/expand.ts'
import { checkLink, encodeReserved } from '../../router/uri.ts'
import { link, placed } from '../link.ts'
import { quickLink } from '../quick-link.ts'
import type { Members } from '../web.ts'

export const linkMembers: Members<'link' | 'staticLink' | 'safeTarget'> = {
  link(address: string, params?: object) {
    const values = (params ?? {}) as Values
    return placed(this, quickLink(address, values, Object.keys(values).length) ?? link(address, values))
  },

  staticLink(path) {
    return checkLink(this.prefix + encodeReserved(path.replace(/^\/*/, '/')), 'staticLink')
  },

  safeTarget(target, fallback) {
    const here = new URL(this.request.url)
    const url = typeof target === 'string' && target.trim() ? URL.parse(target, here.href) : null
    // A path that starts with two slashes names a host once it stands alone.
    const isLocal =
      url?.protocol === here.protocol && url.host === here.host && !url.pathname.startsWith('//')
    return isLocal ? url.pathname + url.search + url.hash : (fallback ?? `${this.prefix}/`)
  },
}
