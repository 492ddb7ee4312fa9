// What the TypeScript in Pages and in Moonstalk views has in common: names, positions and links to views.
import type { CallExpression, Node } from 'oxc-parser'
import { emitPosition } from '../../../cosmo/emit/emit.ts'
import { quote, waited } from '../../../cosmo/emit/expression.ts'
import type { Position } from '../../../cosmo/position.ts'
import type { Escaper } from '../../../html/context/slot.ts'
import { stringOf } from '../../module.ts'
import { fail, type Place } from '../../problem.ts'
import { boundNames, declaredBy, type Enclosing, parametersOf, walk, webMemberName } from '../../walk.ts'
import type { Views } from '../compile.ts'
import { isLinkKind, type LinkKind, targetOf } from '../inclusion.ts'
import type { Links } from '../links.ts'
import { pageHelper, pageObject } from '../provided.ts'
import type { Target } from '../resolve.ts'
import { type Code, INSIDE } from './code.ts'

/** A call of `include`, `forward` or `layout`. */
interface LinkCall extends Place {
  kind: LinkKind
  target: Target | undefined
}

/** Edits a node in a way that only one syntax has. */
type Edit = (node: Node, parent: Node, enclosing: Enclosing) => void

const NEVER_VARIABLES = /^(?:\$\$.*|arguments|eval|undefined)$/

function isCallee(node: Node, parent: Node): boolean {
  return parent.type === 'CallExpression' && parent.callee === node
}

function isInputAsData(node: Node, parent: Node): boolean {
  return webMemberName(node) === 'input' && !isCallee(node, parent)
}

export class Script {
  readonly code: Code
  readonly linkCalls = new Map<Node, LinkCall>()
  /** Whether it awaits, outside any function of its own. */
  awaits = false
  /** Whether it may return a value, likewise. */
  returns = false
  /** Every name that it reads or writes. Its own declarations are among them, and shadow the view's. */
  readonly #names = new Set<string>()
  readonly #declared = new Set<string>()
  readonly #called = new Set<string>()
  /** Those whose properties it takes. */
  readonly #indexed = new Set<string>()
  readonly #assigned = new Set<string>()
  #readsInput = false

  constructor(code: Code, views: Views) {
    this.code = code
    const calls: CallExpression[] = []
    for (const name of code.imports.flatMap(({ names }) => names)) this.#declared.add(name)
    walk(code.body, (node, parent, enclosing) => {
      if (node.type === 'CallExpression') calls.push(node)
      this.#note(node, parent, enclosing)
    })
    for (const call of calls) {
      const kind = this.builtinCalled(call)
      if (!isLinkKind(kind)) continue
      const [first] = call.arguments
      const name =
        first?.type === 'Literal' ? first.value : first?.type === 'TemplateLiteral' ? stringOf(first) : null
      const place = code.placeOf(call.start)
      this.linkCalls.set(call, { ...place, kind, target: targetOf(views, kind, name, place) })
    }
  }

  #note(node: Node, parent: Node, enclosing: Enclosing): void {
    if (/^(?:Import|Export\w+)Declaration$/.test(node.type)) {
      const remedy =
        node.type === 'ImportDeclaration'
          ? 'put it first in its tag, and name what it imports'
          : 'remove export'
      fail(this.code.placeOf(node.start), `a view's code is the body of a function; ${remedy}`)
    }
    if (node.type === 'Identifier' && !NEVER_VARIABLES.test(node.name)) {
      this.#names.add(node.name)
      if (isCallee(node, parent)) this.#called.add(node.name)
      if (parent.type === 'MemberExpression' && parent.object === node) this.#indexed.add(node.name)
    }
    const parameters = node.type === 'CatchClause' ? [node.param] : parametersOf(node)
    for (const name of [...declaredBy(node), ...parameters.flatMap(boundNames)]) this.#declared.add(name)
    const assigned =
      node.type === 'AssignmentExpression'
        ? node.left
        : node.type === 'UpdateExpression'
          ? node.argument
          : null
    for (const name of boundNames(assigned)) this.#assigned.add(name)
    this.#readsInput ||= isInputAsData(node, parent)
    if (enclosing) return
    this.awaits ||= node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)
    this.returns ||= node.type === 'ReturnStatement' && !!node.argument
  }

  /** Whether the code leaves a name to the view, and declares none so called. */
  isFree(name: string): boolean {
    return !this.#declared.has(name)
  }

  /** The name that a node calls, unless that is one of the code's own. */
  builtinCalled(node: Node): string | undefined {
    const callee = node.type === 'CallExpression' ? node.callee : undefined
    return callee?.type === 'Identifier' && this.isFree(callee.name) ? callee.name : undefined
  }

  /** Statements to run first, where the view can wait. */
  preamble(keyword: 'yield' | 'await', scope: string): string[] {
    return this.#readsInput
      ? [`const $$input = ${waited(`$$.inputOf($$.lookup(${scope}, "web"))`, keyword)};`]
      : []
  }

  #declarations(scope: string, { languages }: Links): string {
    const imported = this.code.imports.flatMap(({ names }) => names)
    const own = new Set([
      ...imported,
      ...(this.code.body as Node & { body: Node[] }).body.flatMap(declaredBy),
    ])
    const variables = [...this.#names].flatMap((name) => {
      if (own.has(name)) return []
      const value = languages?.variable(name, scope) ?? `$$.variable(${scope}, ${quote(name)})`
      const helper = this.#called.has(name) && pageHelper(name)
      const object = pageObject(name) ?? (this.#indexed.has(name) && languages?.object(name))
      return `var ${name} = ${helper ? `$$.callee(${value}, ${helper})` : object && this.isFree(name) ? `${value} ?? ${object}` : value}; `
    })
    const assigned = [...this.#assigned].filter((name) => this.isFree(name))
    return variables.join('') + emitShare([...imported, ...assigned], scope)
  }

  /** Wraps what a call passes after its first argument, which is the name that the build has resolved. */
  wrapData(call: CallExpression, template: string): void {
    const data = call.arguments[1]
    if (data) this.code.wrap(call, template, data)
    else this.code.replace(call.start, call.end, template.replace(INSIDE, 'undefined'))
  }

  /** Statements that run the code with the view's names in reach. `edit` sees to `include`. */
  emit(
    links: Links,
    scope: string,
    positionOf: (offset: number) => Position,
    isAlwaysRun: boolean,
    edit: Edit,
  ): string {
    const { code } = this
    for (const each of code.imports) links.import(each.clause, each.request, each)
    links.usesContent ||= this.#names.has('content')
    links.languages?.noteCode(code.body, (at) => code.placeOf(at))
    const always = new Set<Node>()
    walk(code.body, (node, parent, enclosing) => {
      const isListed =
        parent.type === 'BlockStatement' || (parent.type === 'SwitchCase' && parent.test !== node)
      if (isListed && code.isWritten(node.start)) {
        // Shared only once it is declared, as reading it sooner would throw.
        const shared = parent === code.body ? emitShare(declaredBy(node), scope) : ''
        code.wrap(
          node,
          `${emitPosition(positionOf(code.placeOf(node.start).at))} ${INSIDE}${shared && `; ${shared}`}`,
        )
      }
      if (parent === code.body && node.type === 'ExpressionStatement') always.add(node.expression)
      if (isInputAsData(node, parent)) code.replace(node.start, node.end, '$$input')
      if (node.type === 'CatchClause') {
        const binding = node.param ? `let ${code.textOf(node.param)} = $$caught; ` : ''
        code.wrap(node, `catch ($$caught) { $$.letFinish($$caught); ${binding}${INSIDE} }`, node.body)
      }
      const call = this.linkCalls.get(node)
      if (call?.kind === 'layout')
        code.replace(node.start, node.end, links.layout(call.target, call, isAlwaysRun && always.has(node)))
      if (call?.kind === 'forward')
        this.wrapData(
          node as CallExpression,
          `$$.forward(${links.forward(call.target!)}, ${scope}, ${INSIDE})`,
        )
      edit(node, parent, enclosing)
    })
    return `${this.#declarations(scope, links)}{ ${code.edited()}}`
  }
}

/** Makes variables visible to the rest of the page, as they then are. */
function emitShare(names: string[], scope: string): string {
  const getters = [...new Set(names)].map((name) => `get ${name}() { return ${name} }`)
  return getters.length > 0 ? `$$.share(${scope}, { ${getters.join(', ')} }); ` : ''
}

/** Code that gives an included view's output. A function of the view's own can wait only if it is async. */
export function waitedIn(enclosing: Enclosing, keyword: 'yield' | 'await', code: string): string {
  if (!enclosing) return waited(code, keyword)
  return enclosing.async ? `(await ${code})` : `$$.atOnce(${code})`
}

/** Code for a value that is about to be printed. In a script, a list stays one. */
export function spread(code: string, escapers: Escaper[]): string {
  return escapers[0] === 'asScript' ? code : `$$.spread(${code})`
}
