// The `addresses` of rotas.config.ts. One that names a view or a controller is a route; any may add a rule.
import { canonicalLiteral } from '../../router/uri.ts'
import type { Selector } from '../../web/bundles/rules.ts'
import type { Config } from '../../web/config.ts'
import type { Mount } from '../bundles/applications.ts'
import type { Settings } from '../config.ts'
import { fail, type Place } from '../problem.ts'
import type { Views } from '../views/compile.ts'
import type { Target } from '../views/resolve.ts'
import { below, compileAddress, escapeLua } from './address.ts'
import type { Declared } from './exports.ts'
import { literal } from './file-name.ts'

const SELECTORS = ['matches', 'starts', 'ends', 'contains', 'pattern'] as const

type Written = NonNullable<Config['addresses']>[number]

export interface DeclaredAddress extends Place {
  selector: Selector | 'pattern'
  /** In the canonical spelling, and with the application's prefix. */
  text: string
  /** What answers there, if it names anything. */
  target: Target | undefined
  /** The views of the layouts that replace the folder's: one, or none. */
  layouts: Target[] | undefined
  locks: string[]
  attributes: object | undefined
}

function asLua(selector: Selector | 'pattern', text: string): string {
  if (selector === 'pattern') return text
  return `${selector === 'starts' ? '' : '(.*)'}${escapeLua(text)}${selector === 'ends' ? '' : '(.*)'}`
}

/** The address as the table takes it. */
export function declaredOf({ source, at, selector, text }: DeclaredAddress): Declared {
  return selector === 'matches'
    ? {
        source,
        at,
        syntax: 'template',
        text: text
          .split(/(%..|\/)/)
          .map((part, i) => (i % 2 ? part : literal(part)))
          .join(''),
      }
    : { source, at, syntax: 'lua', text: asLua(selector, text) }
}

function selectorOf(
  written: Written,
  place: Place,
  mount?: Mount,
): Pick<DeclaredAddress, 'selector' | 'text'> {
  const [selector, other] = SELECTORS.filter((name) => written[name] !== undefined)
  if (!selector || other) fail(place, `an address has one selector; give it one of ${SELECTORS.join(', ')}`)
  const typed = written[selector]!.normalize('NFC')
  const isAnchored = selector === 'matches' || selector === 'starts'
  // Moonstalk writes a path with no slash before it.
  const text =
    selector === 'pattern' ? typed : canonicalLiteral(isAnchored ? typed.replace(/^\/?/, '/') : typed)
  if (selector === 'pattern') compileAddress({ ...place, syntax: 'lua', text }, { strictQuery: false })
  else if (/[*?#]/.test(typed))
    fail(
      place,
      `${selector} takes plain text, and sees no query; leave out ${/[*?#]/.exec(typed)}, or use pattern`,
    )
  if (!mount?.prefix) return { selector, text }
  if (isAnchored)
    return { selector, text: selector === 'matches' && text === '/' ? mount.prefix : mount.prefix + text }
  return { selector: 'pattern', text: below(mount.prefix, 'lua', asLua(selector, text)) }
}

function targetOf({ view, controller }: Written, place: Place, views: Views): Target | undefined {
  const find = (name: string, verb: string): Target => views.resolve(name, place, verb, true)
  const byView = view === undefined ? undefined : find(view, 'show')
  const byCode = controller === undefined ? undefined : find(controller.replace(/\.m?[jt]sx?$/, ''), 'run')
  if (byView && !byView.view) fail(place, `${byView.code} has no view; name it as the controller`)
  if (byCode && !byCode.code) fail(place, `${byCode.view} has no controller; name it as the view`)
  return (byView ?? byCode) && { view: (byView ?? byCode)!.view, code: (byCode ?? byView)!.code }
}

export function readDeclared(
  { config, placeOf }: Settings,
  index: number,
  views: Views,
  mount?: Mount,
): DeclaredAddress {
  const written = config.addresses![index]
  const place = placeOf('addresses', String(index))
  const { layout, locks = [], attributes } = written
  if ((layout as unknown) === true)
    fail(place, "a layout is a name, or false for none; write layout: '_plain'")
  const layouts =
    layout === undefined ? undefined : layout ? [views.resolve(layout, place, 'use as a layout', true)] : []
  if (layouts?.[0] && !layouts[0].view)
    fail(place, `${layouts[0].code} has no view, so it cannot be a layout; add one`)
  const target = targetOf(written, place, views)
  if (!target && !layouts && !attributes && locks.length === 0)
    fail(place, 'this address does nothing; give it a view, a controller, a layout, locks or attributes')
  return { ...place, ...selectorOf(written, place, mount), target, layouts, locks, attributes }
}

/** The locks of the addresses that name a file, unless one of them is open. They hold wherever else it is used. */
export function namedLocks(addresses: DeclaredAddress[], file: string): string[] {
  const naming = addresses.filter(({ target }) => target?.view === file || target?.code === file)
  return naming.every(({ locks }) => locks.length > 0) ? naming.flatMap(({ locks }) => locks) : []
}
