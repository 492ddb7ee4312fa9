import { decode } from '../../router/uri.ts'
import { fetchFile } from '../files.ts'
import { type Members, MOUNT, visitOf } from '../web.ts'

export const staticMembers: Members<'serveStatic'> = {
  async serveStatic(name, { root = '' } = {}) {
    const base = name === undefined ? root : `${this[MOUNT]?.prefix ?? ''}/${root.replace(/^\/+/, '')}`
    return (await fetchFile(visitOf(this), name ?? decode(this.pathInfo), base)) ?? this.notFound()
  },
}
