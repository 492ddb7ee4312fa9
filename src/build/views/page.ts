// Compiles an Orbit Page: Cosmo, and the applications to which Pages give a meaning of their own.
import type { CallExpression } from 'oxc-parser'
import { builtinHelper, Emitter, emitPrint, indent } from '../../cosmo/emit/emit.ts'
import { type Frame, quote, waited } from '../../cosmo/emit/expression.ts'
import { type Contexts, Flow, union } from '../../cosmo/flow.ts'
import { parse } from '../../cosmo/parse.ts'
import { type Position, positionsIn } from '../../cosmo/position.ts'
import { type Application, calledName, describe, type Expression, type Node } from '../../cosmo/tree.ts'
import { startOf } from '../../html/context/context.ts'
import { fail, type Place, type Source } from '../problem.ts'
import type { Compiler, Views } from './compile.ts'
import { formatOf } from './format.ts'
import { followInclude, isLinkKind, targetOf } from './inclusion.ts'
import { DRIVER, type Links } from './links.ts'
import { pageHelper, pageObject } from './provided.ts'
import type { Target } from './resolve.ts'
import { Code, INSIDE } from './script/code.ts'
import { Script, spread, waitedIn } from './script/script.ts'
import { warnOfSurprises, warnOfUnparsed } from './surprises.ts'

/** The methods of a model that only read. */
const FINDER = /^(?:find|count|exists)/

function positional({ args }: Application): Expression[] {
  return args?.fields.flatMap(({ key, value }) => (key ? [] : value)) ?? []
}

/** `$web|models|post|findAll{ count = 5 }` is a query, not a helper: it means `findAll({ count = 5 })`. */
function rewriteQuery(node: Application): void {
  const [, method] = /^web\.models\.[^.]+\.(\w+)$/.exec(describe(node.target)) ?? []
  if (!method || !FINDER.test(method)) return
  const fields = node.args?.fields.filter(({ key }) => key) ?? []
  const options: Expression[] = fields.length > 0 ? [{ type: 'table', fields }] : []
  node.target = { type: 'call', callee: node.target, args: [...positional(node), ...options] }
  node.args = undefined
}

export class PageCompiler implements Compiler {
  readonly #source: Source
  readonly #views: Views
  readonly #nodes: Node[]
  readonly #flow: Flow
  readonly #scripts = new Map<Application, Script>()
  /** The applications that name another view. */
  readonly #targets = new Map<Application, Place & { target: Target | undefined }>()
  readonly #positionOf: (offset: number) => Position
  #links!: Links
  #emitter!: Emitter

  constructor(source: Source, views: Views) {
    this.#source = source
    this.#views = views
    this.#positionOf = positionsIn(source.text)
    this.#nodes = parse(source.text, source.file, {
      from: /^#!.*\n?/.exec(source.text)?.[0].length,
      onUnparsed: (at, stopped) => warnOfUnparsed(views, { source, at }, stopped),
    })
    this.#flow = new Flow(source, (node, before) => this.#followSpecial(node, before))
  }

  follow(start: Contexts): Contexts {
    const ends = this.#flow.nodes(this.#nodes, start)
    warnOfSurprises(this.#views, this.#source, this.#nodes, this.#flow)
    return ends
  }

  #followSpecial(node: Application, before: Contexts): Contexts | undefined {
    rewriteQuery(node)
    const [flow, views] = [this.#flow, this.#views]
    const place = { source: this.#source, at: node.at }
    const name = calledName(node)
    const [first] = positional(node)
    if (name === 'lua') fail(place, 'code in a page is TypeScript, not Lua; write $ts{[[ ... ]]}')
    if (name === 'ts') return this.#script(node).returns ? flow.value(node, before) : before
    if (name === 'section' || name === 'fill') {
      if (node.blocks.length !== 1 || (name === 'section' && !first))
        fail(
          place,
          `$${name} takes one block; write $${name}{ ${name === 'fill' ? '...' : "'name'"} }[[ ... ]]`,
        )
      if (name === 'fill') return flow.nodes(node.blocks[0], before)
      const start = { ...startOf('html'), xml: formatOf(views.usualOf(this.#source.file)).format === 'xml' }
      flow.needText(node.at, flow.nodes(node.blocks[0], [start]), 'this section ends')
      return before
    }
    if (isLinkKind(name)) {
      if (node.blocks.length > 0) fail(place, `$${name} takes no block; put a space before the [[`)
      const site = this.#site(node, () =>
        targetOf(views, name, first?.type === 'literal' ? first.value : null, place),
      )
      if (name === 'include') return followInclude(views, flow, site.target!, site, before)
      if (site.target?.view) views.follow(site.target.view, place)
      return before
    }
    if (name === 'insert' && (!first || node.blocks.length > 0))
      fail(place, "$insert takes the name of a section, and no block; write $insert{ 'name' }")
    if (node.blocks.length > 0 || node.target.type !== 'name' || name === 'insert') return undefined
    // In a tag, a bare name is surely a value, whatever files stand beside the page.
    if (!node.hasBraces && before.some(({ state }) => state !== 'text')) return undefined
    const isHelper = name && (pageHelper(name) ?? builtinHelper(name))
    const view = isHelper ? undefined : views.partial(this.#source, String(node.target.name), node.hasBraces)
    if (!view) return undefined
    const site = this.#site(node, () => ({ view }))
    return union(flow.value(node, before), followInclude(views, flow, { view }, site, before))
  }

  #site(node: Application, resolve: () => Target | undefined): Place & { target: Target | undefined } {
    if (!this.#targets.has(node))
      this.#targets.set(node, { source: this.#source, at: node.at, target: resolve() })
    return this.#targets.get(node)!
  }

  #script(node: Application): Script {
    let script = this.#scripts.get(node)
    if (script) return script
    const source = this.#source
    const [code] = positional(node)
    if (
      code?.type !== 'literal' ||
      typeof code.value !== 'string' ||
      node.args!.fields.length > 1 ||
      node.blocks.length > 0
    )
      fail({ source, at: node.at }, '$ts takes one piece of code; write $ts{[[ ... ]]}')
    script = new Script(new Code(source, [{ code: code.value, at: code.at! }]), this.#views)
    for (const call of script.linkCalls.values())
      if (call.target?.view) this.#views.follow(call.target.view, call)
    this.#scripts.set(node, script)
    return script
  }

  emit(links: Links): string {
    this.#links = links
    this.#emitter = new Emitter(this.#source, this.#flow, {
      isPage: true,
      helper: (name) => pageHelper(name) ?? builtinHelper(name) ?? links.languages?.terms(name),
      expression: (node, frame) => this.#expression(node, frame),
      application: (node, frame) => this.#application(node, frame),
    })
    return `function* $$render($$scope, $$page) {\n${this.#emitter.body(this.#nodes)}\n}\n${DRIVER}`
  }

  #provided(node: Expression): string | undefined {
    if (node.type !== 'name') return undefined
    return pageObject(String(node.name)) ?? this.#links.languages?.object(String(node.name))
  }

  /** The object of `a.b`, which may be one that Pages provide. */
  #object(node: Expression, frame: Frame): string {
    const value = this.#emitter.expressions.value(node, frame)
    const provided = this.#provided(node)
    return provided ? `(${value} ?? ${provided})` : value
  }

  #expression(node: Expression, frame: Frame): string | undefined {
    const { expressions } = this.#emitter
    if (node.type === 'name' && node.name === 'content') this.#links.usesContent = true
    const term = this.#links.languages?.expression(node, frame.scope, (inner) =>
      expressions.value(inner, frame),
    )
    if (term) return term
    const member = node.type === 'call' ? node.callee : node
    if (member.type !== 'index') return undefined
    const key = member.key.type === 'literal' ? String(member.key.value) : ''
    const what = quote(describe(member.object))
    if (/^web\.(?:input|user)$/.test(describe(member)))
      return `$$.inputOf(${expressions.value(member.object, frame)}, ${quote(key)})`
    if (node.type === 'call') {
      if (!FINDER.test(key)) return undefined
      const args = node.args.map((arg) => expressions.value(arg, frame)).join(', ')
      return `$$.call($$.finder(${this.#object(member.object, frame)}, ${quote(key)}, ${what}), [${args}], ${quote(describe(member))})`
    }
    if (!this.#provided(member.object)) return undefined
    return `$$.index(${this.#object(member.object, frame)}, ${expressions.value(member.key, frame)}, ${what})`
  }

  #application(node: Application, frame: Frame): string[] | undefined {
    const [emitter, links] = [this.#emitter, this.#links]
    const value = (expression: Expression): string => emitter.expressions.value(expression, frame)
    const args = (): string => emitter.expressions.table(node.args ?? { type: 'table', fields: [] }, frame)
    const [first] = positional(node)
    const site = this.#targets.get(node)
    links.languages?.noteApplication(node)
    switch (calledName(node)) {
      case 'ts':
        return this.#typescript(node, frame)
      case 'fill': {
        const [inner, declaration] = emitter.enter(`$$.filled(${args()})`, undefined, '$$.ownVariables()')
        return [declaration, ...emitter.nodes(node.blocks[0], inner)]
      }
      case 'section': {
        const block = emitter.nodes(node.blocks[0], frame)
        const statements = [
          'const $$kept = $$out; $$out = "";',
          ...block,
          `$$page.append(${value(first)}, $$out); $$out = $$kept;`,
        ]
        return ['{', ...indent(statements), '}']
      }
      case 'insert':
        return [
          `$$out += ${emitPrint(links.section(value(first), frame.scope), this.#flow.escapersAt(node), 'the section')};`,
        ]
      case 'layout':
        return [`${links.layout(site!.target, site!, this.#nodes.includes(node))};`]
      case 'forward':
        return [`$$.forward(${links.forward(site!.target!)}, ${this.#passedScope(node, frame)});`]
      case 'include':
        return [this.#include(node, this.#passedScope(node, frame))]
      case 'model':
        return node.blocks.length > 0 ? undefined : [`$$.nameModel($$page.web, ${frame.scope}, ${args()});`]
    }
    if (!site) return undefined
    return [
      `if (${emitter.expressions.pending(node.target, frame)} === undefined) {`,
      `  ${this.#include(node, node.args ? `$$.partialScope(${frame.scope}, ${args()})` : frame.scope)}`,
      '} else {',
      ...indent(emitter.application(node, frame)),
      '}',
    ]
  }

  /** The scope for another view: this one, with the record and the named arguments that follow its name. */
  #passedScope(node: Application, frame: Frame): string {
    const { expressions } = this.#emitter
    const [, record] = positional(node)
    const fields = node.args!.fields.filter(({ key }) => key)
    if (!record && fields.length === 0) return frame.scope
    const named = fields.length > 0 ? `, ${expressions.table({ type: 'table', fields }, frame)}` : ''
    return `$$.includeScope(${frame.scope}, ${record ? expressions.value(record, frame) : 'undefined'}${named})`
  }

  #include(node: Application, scope: string): string {
    const site = this.#targets.get(node)!
    return `$$out += ${waited(this.#links.include(site.target!, this.#flow.contextsAt(site), scope))};`
  }

  #typescript(node: Application, frame: Frame): string[] {
    const script = this.#script(node)
    const links = this.#links
    let { awaits } = script
    const code = script.emit(
      links,
      frame.scope,
      this.#positionOf,
      this.#nodes.includes(node),
      (inner, _, enclosing) => {
        const call = script.linkCalls.get(inner)
        if (call?.kind !== 'include') return
        awaits ||= !enclosing
        const { view } = call.target!
        if (view) this.#views.page(view)
        const start = [startOf(view ? formatOf(view).format : 'html')]
        const output = links.include(call.target!, start, `$$.includeScope(${frame.scope}, ${INSIDE})`)
        const isMarkup = start[0].state === 'text'
        script.wrapData(
          inner as CallExpression,
          `${isMarkup ? '$$.asHtml' : ''}(${waitedIn(enclosing, 'await', output)})`,
        )
      },
    )
    const result = `$$.unlessResponse(${waited(`(${awaits ? 'async ' : ''}() => { ${code} })()`)})`
    const escapers = this.#flow.escapersAt(node)
    const statement = script.returns
      ? `$$out += ${emitPrint(spread(result, escapers), escapers, 'what $ts returned')};`
      : `${result};`
    return ['{', ...indent([...script.preamble('yield', frame.scope), statement]), '}']
  }
}
