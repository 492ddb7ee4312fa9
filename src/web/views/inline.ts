import { Engine, type FillOptions } from '../../cosmo/compile.ts'
import { Html } from '../../html/html.ts'
import { raw } from './helpers.ts'
import { link } from './link.ts'

let engine: Engine | undefined

/** `web.pageInline`. Its template gets neither `web` nor a helper that leads to a file or the database. */
export function pageInline(source: string, data?: unknown, options: FillOptions = {}): Html {
  engine ??= new Engine({ link, raw }, true)
  return new Html(
    engine.compile(source, { name: options.name ?? 'inline page', limits: options.limits })(data),
  )
}
