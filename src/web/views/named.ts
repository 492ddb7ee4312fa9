import type { Layout } from '../manifest.ts'
import { settle } from '../../router/settle.ts'
import { load } from '../page.ts'
import { Web } from '../web.ts'
import { follow, pageScope, valueOf } from './render.ts'
import { Rendering } from './rendering.ts'

/** Adds `web.page`. A name only ever picks from the views that the build listed. */
export function addPage(entries: [name: string, page: Layout][]): void {
  const pages = new Map(entries)
  Web.prototype.page = async function (this: Web, name: string, data: object = {}) {
    const key = String(name).replace(/^\.?\//, '')
    const page = pages.get(key) ?? pages.get(`${key}.op`) ?? pages.get(`${key}.html`)
    if (!page) {
      throw new RangeError(
        `web.page has no view called ${JSON.stringify(name)}; name it from routes/, and write the name in quotes unless it is a partial`,
      )
    }
    const [{ view }, names] = await Promise.all([page.loaded ?? load(page), settle(data)])
    return valueOf(await follow(view!, pageScope(this, names), new Rendering(this, [])))
  } as Web['page']
}
