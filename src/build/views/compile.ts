import { posix } from 'node:path'
import { quote } from '../../cosmo/emit/expression.ts'
import { TemplateError } from '../../cosmo/error.ts'
import { type Contexts, Flow, union } from '../../cosmo/flow.ts'
import { keyOf, startOf } from '../../html/context/context.ts'
import { VIEW } from '../files.ts'
import { BuildError, fail, failFile, type Place, problemAt, type Report, type Source } from '../problem.ts'
import type { Site } from '../site.ts'
import { readSource } from '../source.ts'
import { formatOf } from './format.ts'
import { Links, viewModule } from './links.ts'
import { MoonstalkCompiler } from './moonstalk/compile.ts'
import { PageCompiler } from './page.ts'
import { findController, findImport, findPartial, findView, pathsOf, type Target } from './resolve.ts'

/** A view as a module. */
export interface CompiledView {
  source: Source
  /** Its path below the output folder. */
  module: string
  code: string
  /** Whether it names `content`, as a layout must. */
  usesContent: boolean
  /** Whether it always has layouts of its own, or none, in place of its folder's. */
  hasLayouts: boolean
}

/** Compiles one syntax of view. */
export interface Compiler {
  /** Works out how each value is escaped, and gives the contexts in which the view may end. */
  follow(start: Contexts): Contexts
  /** The module's default export. */
  emit(links: Links): string
}

interface Plan {
  source: Source
  compiler: Compiler
  ends: Contexts
  compiled?: CompiledView
}

/** Cosmo throws errors of its own, which the build reports as it does any other problem. */
function reporting<Result>({ file, text }: Source, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error
    const { line, column, reason } = error
    throw new BuildError([{ file, line, column, message: reason, excerpt: text.split('\n', line).at(-1) }])
  }
}

/** Gives an application's view the `web` that knows where that application is. */
function inside(id: string, body: string): string {
  const at = body.startsWith('export default ') ? 0 : body.lastIndexOf('export default ')
  const view = `${body.slice(0, at)}const $$view = ${body.slice(at + 'export default '.length)}`
  return `${view};\nexport default $$.viewInside(${quote(id)}, $$view);\n`
}

/** Compiles a site's views, with all that they include. */
export class Views {
  /** This site's, by module. */
  readonly compiled = new Map<string, CompiledView>()
  readonly site: Pick<Site, 'tree' | 'code' | 'locksOf' | 'languages'> & {
    /** The locks that any request which reaches a file has passed. */
    passedBefore: (file: string) => string[]
  }
  /** Those of every site. */
  readonly #all: Map<string, CompiledView>
  readonly #report: Report
  readonly #plans = new Map<string, Plan>()
  readonly #warned = new Set<string>()
  /** The views being followed, outermost first. */
  readonly #chain: string[] = []

  constructor(site: Views['site'], all: Map<string, CompiledView>, report: Report) {
    this.site = site
    this.#all = all
    this.#report = report
  }

  #plan(file: string, start: Contexts): Plan {
    const key = [file, ...start.map(keyOf).sort()].join('\0')
    let plan = this.#plans.get(key)
    if (plan) return plan
    const source = readSource(this.site.tree.root, file)
    this.#chain.push(file)
    try {
      plan = reporting(source, () => {
        const compiler = new (file.endsWith('.op') ? PageCompiler : MoonstalkCompiler)(source, this)
        return { source, compiler, ends: compiler.follow(start) }
      })
    } finally {
      this.#chain.pop()
    }
    this.#plans.set(key, plan)
    return plan
  }

  /** The view of which this one is a version in another language, or else itself. */
  usualOf(file: string): string {
    const all = [...(this.site.languages?.versions ?? [])]
    return all.find(([, versions]) => [...versions.values()].includes(file))?.[0] ?? file
  }

  #withVersions(file: string): string[] {
    return [file, ...new Set(this.site.languages?.versions.get(file)?.values())]
  }

  /** The contexts after a view that is rendered at a place in another. By default it is a whole document. */
  follow(file: string, place: Place, start = [startOf(formatOf(file).format)]): Contexts {
    const ends = this.#withVersions(file).map((each) => {
      if (this.#chain.includes(each))
        fail(place, `this include makes a cycle (${[...this.#chain, each].join(' → ')}); remove one`)
      return this.#plan(each, start).ends
    })
    return ends.reduce((all, more) => union(all, more))
  }

  /** Makes a module of the code that `emit` gives. */
  #module(source: Source, start: Contexts, emit: (links: Links) => string): CompiledView {
    const { file } = source
    const { format, type } = formatOf(this.usualOf(file))
    const isWhole = start.length === 1 && keyOf(start[0]) === keyOf(startOf(format))
    const links = new Links(this, source)
    const body = reporting(source, () => emit(links))
    const layouts = links.layouts ?? (type && '[]')
    const code = [
      ...links.head(),
      ...(layouts ? [`export const layouts = ${layouts};`] : []),
      ...(type ? [`export const type = ${quote(type)};`] : []),
      body,
    ].join('\n')
    let variant = isWhole ? 0 : 1
    while ((this.#all.get(viewModule(file, variant))?.code ?? code) !== code) variant++
    const module = viewModule(file, variant)
    const compiled = { source, module, code, usesContent: links.usesContent, hasLayouts: !!layouts }
    this.compiled.set(module, compiled)
    this.#all.set(module, compiled)
    return compiled
  }

  /** The module of one file, whatever versions it has. */
  #alone(file: string, start: Contexts): CompiledView {
    const plan = this.#plan(file, start)
    const id = this.site.tree.homeOf(file).mount?.id
    return (plan.compiled ??= this.#module(plan.source, start, (links) => {
      const body = plan.compiler.emit(links)
      return id ? inside(id, body) : body
    }))
  }

  /** A view's module, for the contexts in which it starts. */
  get(file: string, start: Contexts): CompiledView {
    const usual = this.#alone(file, start)
    const versions = [...(this.site.languages?.versions.get(file) ?? [])].map(
      ([tag, version]): [string, CompiledView] => [tag, this.#alone(version, start)],
    )
    if (versions.length === 0) return usual
    return this.#module(usual.source, start, (links) => links.byLanguage(usual, versions))
  }

  /** A view whose output is sent, or becomes `Html`, and so must leave no tag open. */
  page(file: string): CompiledView {
    const start = startOf(formatOf(file).format)
    for (const each of start.state === 'text' ? this.#withVersions(file) : []) {
      const { source, ends } = this.#plan(each, [start])
      reporting(source, () => new Flow(source).needText(source.text.trimEnd().length, ends, 'this view ends'))
    }
    return this.get(file, [start])
  }

  layout(file: string): CompiledView {
    const view = this.page(file)
    const start = [startOf(formatOf(file).format)]
    const blind = this.#withVersions(file).find((each) => !this.#alone(each, start).usesContent)
    if (!blind) return view
    const remedy = `write ${file.endsWith('.op') ? '$content' : '?(content)'} where it goes`
    return failFile(blind, `this layout never shows the page; ${remedy}`)
  }

  /** What a name means. With an extension it is a view alone; without, the controller beside it comes too. */
  resolve(name: string, place: Place, verb = 'include', isFromTop = false): Target {
    const {
      tree,
      code: { modules },
    } = this.site
    const paths = pathsOf(tree, name, place, isFromTop)
    for (const path of paths) {
      const view = findView(tree, path)
      const isAlone = VIEW.test(path) && verb !== 'use as a layout'
      const code = isAlone ? undefined : findController(tree, modules, path.replace(VIEW, ''))
      if (view || code) return { view, code }
    }
    if (paths.some((path) => tree.hidden.has(VIEW.test(path) ? path : `${path}.op`)))
      fail(
        place,
        `${name} is a view's version in one language; name the view itself, and the request's is chosen`,
      )
    const files = paths.map((path) => (VIEW.test(path) ? path : `${path}.${verb === 'run' ? 'ts' : 'op'}`))
    return fail(
      place,
      `there is no ${files.join(' or ')} to ${verb}; add it, or mend the name, which is relative to ${isFromTop ? 'routes/' : 'this file'}`,
    )
  }

  partial({ file }: Source, name: string, hasBraces: boolean): string | undefined {
    return findPartial(this.site.tree, this.usualOf(file), name, hasBraces)
  }

  /** The path, from the output folder, of a file that a view imports. */
  imported(request: string, place: Place): string {
    const path = posix.join(posix.dirname(place.source.file), request)
    const file =
      findImport(this.site.tree, path) ??
      fail(place, `there is no ${path} to import; add it, or mend the name`)
    return this.site.code.pathOf(file)
  }

  /** A view may be followed more than once, but each warning is given once. */
  warn(place: Place, message: string): void {
    const key = `${place.source.file}:${place.at}`
    if (!this.#warned.has(key)) this.#report.warnings.push(problemAt(place, message))
    this.#warned.add(key)
  }
}
