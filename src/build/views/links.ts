import { quote } from '../../cosmo/emit/expression.ts'
import type { Contexts } from '../../cosmo/flow.ts'
import { ViewLanguages } from '../languages/views.ts'
import { outputPath, requestFrom } from '../output.ts'
import { fail, type Place, type Source } from '../problem.ts'
import type { CompiledView, Views } from './compile.ts'
import type { Target } from './resolve.ts'

/** Where a view's module goes, below the output folder. An include has one for each context that it meets. */
export function viewModule(file: string, variant = 0): string {
  return `views/${outputPath(file).replace(/[?#%]/g, encodeURIComponent)}${variant ? `.${variant + 1}` : ''}.ts`
}

/** The export of a module whose view is the generator `$$render`. */
export const DRIVER = 'export default (scope, page) => $$.run($$render(scope, page));\n'

/** The code by which one view's module reaches other views, controllers and imports. */
export class Links {
  /** Whether the view names `content`, as a layout must. */
  usesContent = false
  /** The variable that holds the layouts that the view always has. */
  layouts: string | undefined
  readonly languages: ViewLanguages | undefined
  readonly #views: Views
  readonly #source: Source
  readonly #names = new Map<string, string>()
  readonly #imports = new Set<string>()
  readonly #constants: string[] = []

  constructor(views: Views, source: Source) {
    this.#views = views
    this.#source = source
    this.languages = views.site.languages && new ViewLanguages(views.site, source, views.usualOf(source.file))
  }

  /** What goes above the view's function. */
  head(): string[] {
    return ["import * as $$ from 'rotas/internal';", ...this.#imports, ...this.#constants]
  }

  /** The name by which this module imports one whose path is from the output folder. */
  #request(path: string): string {
    return quote(requestFrom(viewModule(this.#source.file), path))
  }

  #module(path: string): string {
    if (!this.#names.has(path)) {
      this.#names.set(path, `$$module${this.#names.size}`)
      this.#imports.add(`import * as ${this.#names.get(path)} from ${this.#request(path)};`)
    }
    return this.#names.get(path)!
  }

  /** The locks that stand before another page, and not before this one. */
  #locksOn({ code, view }: Target): string[] {
    const { locksOf, passedBefore } = this.#views.site
    const passed = passedBefore(this.#views.usualOf(this.#source.file))
    return [...new Set([code, view].flatMap((file) => (file ? locksOf(file) : [])))].filter(
      (lock) => !passed.includes(lock),
    )
  }

  #controller(file: string): string {
    const { tree, code } = this.#views.site
    const [module, id] = [this.#module(code.pathOf(file)), tree.homeOf(file).mount?.id]
    return id ? `$$.codeInside(${quote(id)}, ${module})` : module
  }

  #loaded(target: Target, view: CompiledView | undefined): string {
    const fields = [
      ...(target.code ? [`code: ${this.#controller(target.code)}`] : []),
      ...(view ? [`view: ${this.#module(view.module)}`] : []),
    ]
    const locks = this.#locksOn(target)
    return locks.length > 0
      ? `$$.behind(${quote(locks)}, { ${fields.join(', ')} })`
      : `{ ${fields.join(', ')} }`
  }

  /** Moves one of the view's own imports to the top of its module. */
  import(clause: string, request: string, place: Place): void {
    const from = /^\.\.?(?:\/|$)/.test(request)
      ? this.#request(this.#views.imported(request, place))
      : quote(request)
    this.#imports.add(`import ${clause} from ${from};`)
  }

  /** Code that renders a view here, and gives its output or a promise of it. */
  include(target: Target, contexts: Contexts, scope: string): string {
    const view = target.view === undefined ? undefined : this.#views.get(target.view, contexts)
    this.usesContent ||= view?.usesContent ?? false
    // What a Moonstalk view declares is its own, as in any function.
    const inner = target.view?.endsWith('.html') ? `$$.ownVariables(${scope})` : scope
    if (target.code) return `$$.chain(${this.#loaded(target, view)}, ${inner}, $$page)`
    const module =
      this.#locksOn(target).length > 0 ? `${this.#loaded(target, view)}.view` : this.#module(view!.module)
    return `${module}.default(${inner}, $$page)`
  }

  /** The exports of a view that renders itself or one of its versions, by the request's language. */
  byLanguage(usual: CompiledView, versions: [tag: string, view: CompiledView][]): string {
    const module = this.#module(usual.module)
    const others = versions.map(([tag, view]) => `${quote(tag)}: ${this.#module(view.module)}.default`)
    this.usesContent = usual.usesContent
    // A version that has layouts of its own chooses them as it renders.
    if (usual.hasLayouts && versions.every(([, view]) => view.hasLayouts)) this.layouts = `${module}.layouts`
    return `export default $$.byLanguage(${module}.default, { ${others.join(', ')} });\n`
  }

  /** Code for the page that `forward` goes to. */
  forward(target: Target): string {
    return this.#loaded(target, target.view === undefined ? undefined : this.#views.page(target.view))
  }

  /** Code that chooses a layout, or none. One that is always chosen spares the folder's their controllers. */
  layout(target: Target | undefined, place: Place, isAlways: boolean): string {
    if (target && !target.view) fail(place, `${target.code} has no view, so it cannot be a layout; add one`)
    const name = `$$layouts${this.#constants.length}`
    const layout = target ? `{ loaded: ${this.#loaded(target, this.#views.layout(target.view!))} }` : ''
    this.#constants.push(`const ${name} = [${layout}];`)
    if (isAlways) this.layouts = name
    return `$$page.choose(${name})`
  }

  /** Code for the markup of a section. */
  section(name: string, scope: string): string {
    if (!/^(?:"\w*"|'\w*')$/.test(name) || name.slice(1, -1) === 'content') this.usesContent = true
    return `(($$v = ${name}) === "content" ? $$.lookup(${scope}, $$v) : $$page.section($$v))`
  }
}
