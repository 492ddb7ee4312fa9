import type { Site } from '../site.ts'
import type { Target } from '../views/resolve.ts'

const quote = JSON.stringify

/** The fields that load a page's controller and view when they are first needed. `locks` are checked on each use. */
export function emitLoaders(
  site: Site,
  { code, view }: Target,
  { isMiddleware = false, locks = [] as string[] } = {},
): string[] {
  const guarded = (field: string, module: string): string =>
    `${field}: () => ${module}${locks.length > 0 ? `.then((${field}) => rotas.behind(${quote(locks)}, { ${field} }).${field})` : ''}`
  const id = code && site.tree.homeOf(code).mount?.id
  const inside = id
    ? `.then((code) => rotas.${isMiddleware ? 'middlewareInside' : 'codeInside'}(${quote(id)}, code))`
    : ''
  return [
    ...(code ? [guarded('code', `import(${quote(site.code.pathOf(code))})${inside}`)] : []),
    ...(view ? [guarded('view', `import(${quote(`./${site.views.page(view).module}`)})`)] : []),
  ]
}

/** Layouts that a declared address names. One from a locked folder keeps its locks. */
export function emitLayouts(site: Site, layouts: Target[]): string {
  const each = layouts.map(
    (layout) => `{ ${emitLoaders(site, layout, { locks: site.locksOf(layout.view!) }).join(', ')} }`,
  )
  return `[${each.join(', ')}]`
}

/** A value as code. JSON alone would let a key called `__proto__` set the prototype. */
export function emitData(value: unknown): string {
  return quote(value).replaceAll(/(?<=[{,])"__proto__":/g, '["__proto__"]:')
}
