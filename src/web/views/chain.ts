// One view running another, or another's controller.
import { enter, type Scope } from '../../cosmo/scope.ts'
import { printHtml } from '../../cosmo/print.ts'
import { isData } from '../../router/reply.ts'
import type { Loaded } from '../manifest.ts'
import { settle } from '../../router/settle.ts'
import { callSpecial } from '../page.ts'
import { Finish, unlessResponse } from './helpers.ts'
import type { Rendering } from './rendering.ts'
import { includeScope, share } from './variables.ts'

/** Thrown to leave a page for another. Whatever is rendering the page catches it. */
export class Forward extends Finish {
  readonly target: Loaded
  readonly scope: Scope

  constructor(target: Loaded, scope: Scope) {
    super(undefined)
    this.target = target
    this.scope = scope
  }
}

export function forward(target: Loaded, scope: Scope, record?: unknown): never {
  throw new Forward(target, includeScope(scope, record))
}

/** Runs a controller and then its view. With no view, its data become variables of the page. */
export async function chain(target: Loaded, scope: Scope, rendering: Rendering): Promise<string> {
  const result = unlessResponse(await callSpecial(target, rendering.web)) ?? {}
  if (!isData(result)) return printHtml(result, "the controller's result")
  const data = await settle(result)
  if (target.view) return target.view.default(enter(scope, data), rendering)
  share(scope, { ...data })
  return ''
}
