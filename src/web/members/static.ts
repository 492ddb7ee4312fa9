import { decode } from '../../router/uri.ts'
import { fetchFile } from '../files.ts'
import { type Members, visitOf } from '../web.ts'

export const staticMembers: Members<'serveStatic'> = {
  async serveStatic(name, { root = '' } = {}) {
    return (await fetchFile(visitOf(this), name ?? decode(this.pathInfo), root)) ?? this.notFound()
  },
}
