import { settle } from '../../router/settle.ts'
import { load } from '../page.ts'
import { MOUNT, visitOf, Web } from '../web.ts'
import { follow, pageScope, valueOf } from './render.ts'
import { Rendering } from './rendering.ts'

/** Adds `web.page`. A name only ever picks from the views that the build listed. */
export function addPage(): void {
  Web.prototype.page = async function (this: Web, name: string, data: object = {}) {
    const { manifest, web } = visitOf(this)
    const own = String(name).replace(/^\.?\//, '')
    const key = this[MOUNT] ? `${this[MOUNT].id}/${own}` : own
    const page = ['', '.op', '.html'].map((extension) => manifest.pages?.get(key + extension)).find(Boolean)
    if (!page) {
      throw new RangeError(
        `web.page has no view called ${JSON.stringify(name)}; name it from routes/, and write the name in quotes unless it is a partial`,
      )
    }
    const [{ view }, names] = await Promise.all([page.loaded ?? load(page), settle(data)])
    return valueOf(await follow(view!, pageScope(web, names), new Rendering(web, [])))
  } as Web['page']
}
