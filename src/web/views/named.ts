import type { Layout, Manifest } from '../manifest.ts'
import { load, settle } from '../page.ts'
import type { Web } from '../web.ts'
import { follow, pageScope, valueOf } from './render.ts'
import { Rendering } from './rendering.ts'

/** Gives `web.page`. A name only ever picks from the views that the build listed. */
export function pagesByName(entries: [name: string, page: Layout][]): Manifest['page'] {
  const pages = new Map(entries)
  return async (web, name, data = {}) => {
    const key = String(name).replace(/^\.?\//, '')
    const page = pages.get(key) ?? pages.get(`${key}.op`) ?? pages.get(`${key}.html`)
    if (!page) {
      throw new RangeError(
        `web.page has no view called ${JSON.stringify(name)}; name it from routes/, and write the name in quotes unless it is a partial`,
      )
    }
    const [{ view }, names] = await Promise.all([page.loaded ?? load(page), settle(data)])
    return valueOf(await follow(view!, pageScope(web, names), new Rendering(web as Web, [])))
  }
}
