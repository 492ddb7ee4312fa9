import { pathToFileURL } from 'node:url'
import { canonicalLiteral } from '../../router/uri.ts'
import type { App } from '../app.ts'
import { addressesOf } from '../statics.ts'
import { emitBuildName } from './build-name.ts'

const quote = JSON.stringify

/** Below a prefix, the platform does not find the files that it would otherwise serve. */
function emitOpenFiles({ statics, config }: App): string[] {
  const entries = statics
    .filter(({ guarded }) => config.prefix && !guarded)
    .flatMap(({ path }) =>
      [path, ...addressesOf(path)].map((address) => [canonicalLiteral(address.replaceAll('%', '%25')), path]),
    )
  return entries.length > 0 ? [`rotas.openFiles(${quote(Object.fromEntries(entries))})`] : []
}

/** The fields of the manifest that follow from the app's settings. */
export function emitOptions(app: App, development: boolean): string[] {
  const { prefix, suffix, limits } = app.config
  const fronts = [
    ...(prefix ? ['rotas.stripPrefix'] : []),
    ...emitOpenFiles(app),
    ...(suffix ? ['rotas.stripSuffix'] : []),
  ]
  const files = app.routes.map(({ page }) => page.file)
  return [
    ...Object.entries({ prefix, suffix, limits }).flatMap(([name, value]) =>
      value ? `${name}: ${quote(value)}` : [],
    ),
    ...(fronts.length > 0 ? [`fronts: [${fronts.join(', ')}]`] : []),
    ...(app.statics.some(({ guarded }) => guarded) ? ['lastResort: rotas.guardedFile'] : []),
    ...(development ? [] : emitBuildName(app)),
    ...(development
      ? [`explain: rotas.explainErrors(${quote(`${pathToFileURL(app.root)}/`)}, ${quote(files)})`]
      : []),
  ]
}
