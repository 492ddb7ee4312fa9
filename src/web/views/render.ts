import { enter, type Scope } from '../../cosmo/scope.ts'
import { raw } from '../../html/html.ts'
import { isData } from '../../router/reply.ts'
import type { Page, View } from '../manifest.ts'
import { callSpecial, load, settle } from '../page.ts'
import type { Web } from '../web.ts'
import { pageHelpers } from './helpers.ts'
import { PageVariables } from './variables.ts'

const HELPERS: Scope = /* @__PURE__ */ enter(undefined, pageHelpers)

interface Layout {
  view: View
  result: unknown
}

async function prepare(page: Page, web: Web): Promise<Layout> {
  const loaded = page.loaded ?? (await load(page))
  const result = (await callSpecial(loaded, web)) ?? {}
  return { view: loaded.view!, result: isData(result) ? await settle(result) : result }
}

/** `web` with its input already read, so that `$web|input|name` needs no call. */
async function withInput(web: Web): Promise<object> {
  const input = await web.input()
  return new Proxy(web, {
    get(target, key) {
      const value: unknown = key === 'input' ? input : Reflect.get(target, key)
      return typeof value === 'function' ? value.bind(target) : value
    },
  })
}

/** Renders a view inside its layouts. Their controllers run while the page's promised data is awaited. */
export async function render(web: Web, view: View, data: object, pages: Page[]): Promise<unknown> {
  const [names, ...layouts] = await Promise.all([settle(data), ...pages.map((page) => prepare(page, web))])
  const interruption = layouts.findLast(({ result }) => !isData(result))
  if (interruption) return interruption.result

  const readsInput = view.readsInput || layouts.some((layout) => layout.view.readsInput)
  const request = enter(HELPERS, { web: readsInput ? await withInput(web) : web })
  const scope = enter(enter(request, names), new PageVariables())
  let content = raw(await view.default(scope))
  for (const layout of layouts) {
    content = raw(await layout.view.default(enter(enter(scope, layout.result as object), { content })))
  }
  return content
}
