import { Engine } from '../../cosmo/compile.ts'
import { Html } from '../../html/html.ts'
import { Web } from '../web.ts'
import { raw } from './helpers.ts'
import { link } from './link.ts'

/** Adds `web.pageInline`. Its template gets neither `web` nor a helper that leads to a file or the database. */
export function addPageInline(): void {
  const engine = new Engine({ link, raw }, true)
  Web.prototype.pageInline = (source, data, { name = 'inline page', limits } = {}) =>
    new Html(engine.compile(source, { name, limits })(data))
}
