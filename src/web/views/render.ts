import { enter, type Scope } from '../../cosmo/scope.ts'
import { Html } from '../../html/html.ts'
import { isData } from '../../router/reply.ts'
import type { Layout, View } from '../manifest.ts'
import { settle } from '../../router/settle.ts'
import { callSpecial, load } from '../page.ts'
import { visitOf, type Web } from '../web.ts'
import { Forward } from './chain.ts'
import { Finish } from './helpers.ts'
import { Rendering } from './rendering.ts'
import { ownVariables } from './variables.ts'

/** A layout whose controller has run. */
interface Prepared {
  view: View
  result: unknown
}

/** What a view made, with its content type and the scope in which it ran. */
interface Made {
  output: string
  type: string | undefined
  scope: Scope
}

export function pageScope(web: Web, data: object): Scope {
  const { attributes, route } = visitOf(web)
  const names = attributes || route?.attributes ? { ...attributes, ...route?.attributes, web } : { web }
  return ownVariables(enter(enter(undefined, names), data))
}

async function prepare(layout: Layout, web: Web): Promise<Prepared> {
  const loaded = layout.loaded ?? (await load(layout))
  const result = (await callSpecial(loaded, web)) ?? {}
  return { view: loaded.view!, result: isData(result) ? await settle(result) : result }
}

/** The outermost controller that gave something other than data answers in place of the page. */
function checked(layouts: Prepared[]): Prepared[] {
  const interruption = layouts.findLast(({ result }) => !isData(result))
  if (interruption) throw new Finish(interruption.result)
  return layouts
}

/** Renders a view, or the one to which it forwards. */
export async function follow(view: View, scope: Scope, rendering: Rendering): Promise<Made> {
  try {
    const output = view.default(scope, rendering)
    return { output: typeof output === 'string' ? output : await output, type: view.type, scope }
  } catch (error) {
    if (!(error instanceof Forward)) throw error
    const { web } = rendering
    const { code, view: next } = error.target
    const handler = code?.[web.method.toUpperCase()]
    const result =
      (await (typeof handler === 'function' ? handler(web) : callSpecial(error.target, web))) ?? {}
    if (!isData(result)) throw new Finish(result)
    const data = await settle(result)
    if (!next) throw new Finish(data)
    rendering.discardSections()
    if (next.layouts) rendering.choose(next.layouts)
    return follow(next, ownVariables(enter(error.scope, data)), rendering)
  }
}

/** A view's output as a value. Only markup has been escaped; any other is text, like any string. */
export function valueOf({ type, output }: Made): Html | string {
  return !type || type.includes('xml') ? new Html(output) : output
}

function typed(web: Web, { type, output }: Made): Html {
  if (type && !web.headers.has('content-type')) web.headers.set('content-type', type)
  return new Html(output)
}

/** Renders a view inside its layouts. Their controllers run while the page's promised data is awaited. */
export async function render(web: Web, first: View, data: object, inherited: Layout[]): Promise<unknown> {
  const rendering = new Rendering(web, first.layouts ?? inherited)
  let chosen = rendering.layouts
  try {
    let names = settle(data)
    let waiting: Prepared[] = []
    if (chosen.length > 0 || names instanceof Promise)
      [names, ...waiting] = await Promise.all([names, ...chosen.map((layout) => prepare(layout, web))])
    checked(waiting)
    let made = await follow(first, pageScope(web, names), rendering)
    const { scope } = made
    for (;;) {
      if (rendering.layouts !== chosen) {
        chosen = rendering.layouts
        waiting = checked(await Promise.all(chosen.map((layout) => prepare(layout, web))))
      }
      const layout = waiting.shift()
      if (!layout) return typed(web, made)
      const around = enter(enter(scope, layout.result as object), { content: valueOf(made) })
      made = await follow(layout.view, around, rendering)
    }
  } catch (error) {
    if (error instanceof Finish) return error.result
    throw error
  }
}
