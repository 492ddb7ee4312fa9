// What `include`, `forward` and `layout` do to the context, in either syntax.
import type { Contexts, Flow, Site } from '../../cosmo/flow.ts'
import { fail, type Place } from '../problem.ts'
import type { Views } from './compile.ts'
import type { Target } from './resolve.ts'

const VERBS = { include: 'include', forward: 'forward to', layout: 'use as a layout' }

export type LinkKind = keyof typeof VERBS

export function isLinkKind(name: string | undefined): name is LinkKind {
  return name !== undefined && Object.hasOwn(VERBS, name)
}

/** What one of them names. `name` is its first argument if that is a literal. Only `layout(false)` names nothing. */
export function targetOf(views: Views, kind: LinkKind, name: unknown, place: Place): Target | undefined {
  if (kind === 'layout' && name === false) return undefined
  if (typeof name === 'string') return views.resolve(name, place, VERBS[kind])
  const other = kind === 'layout' ? 'write false for none' : 'choose one at run time with web.page'
  return fail(
    place,
    `the build finds the file to ${VERBS[kind]}; name it in quotes, as in '_card.op', or ${other}`,
  )
}

/** The contexts after a view has been rendered in place. */
export function followInclude(
  views: Views,
  flow: Flow,
  target: Target,
  site: Site & Place,
  before: Contexts,
): Contexts {
  flow.reach(site, before)
  if (target.code) flow.needText(site.at, before, "a controller's output would go")
  const after = target.view === undefined ? before : views.follow(target.view, site, before)
  if (target.code) flow.needText(site.at, after, 'this view ends')
  return after
}
