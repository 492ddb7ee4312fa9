import type { CallExpression, Node } from 'oxc-parser'
import { emitBody, emitPosition, emitPrint, emitQuickPrint, TOP } from '../../../cosmo/emit/emit.ts'
import { quote, waited } from '../../../cosmo/emit/expression.ts'
import { type Contexts, Flow } from '../../../cosmo/flow.ts'
import { type Position, positionsIn } from '../../../cosmo/position.ts'
import type { Text } from '../../../cosmo/tree.ts'
import { fail, type Place, type Source } from '../../problem.ts'
import type { Enclosing } from '../../walk.ts'
import type { Compiler, Views } from '../compile.ts'
import { followInclude } from '../inclusion.ts'
import { DRIVER, type Links } from '../links.ts'
import { Code, INSIDE, type Piece } from '../script/code.ts'
import { Script, spread, waitedIn } from '../script/script.ts'
import { Control } from './control.ts'
import { parseMoonstalk } from './parse.ts'

/** Compiles a Moonstalk view. Its text and its `?( )` become calls of `$$text` and `$$put` in its own code. */
export class MoonstalkCompiler implements Compiler {
  readonly #source: Source
  readonly #views: Views
  readonly #flow: Flow
  readonly #script: Script
  readonly #texts: Text[] = []
  readonly #sites = new Map<Node, Place>()
  readonly #positionOf: (offset: number) => Position
  #hasSections = false

  constructor(source: Source, views: Views) {
    this.#source = source
    this.#views = views
    this.#flow = new Flow(source)
    this.#positionOf = positionsIn(source.text)
    const pieces = parseMoonstalk(source).flatMap((node): (Piece | string)[] => {
      if (node.type === 'text') return [`$$text(${this.#texts.push(node) - 1});\n`]
      return node.written ? ['$$put((', node, '));\n'] : [node]
    })
    this.#script = new Script(new Code(source, [{ code: '', at: 0 }, ...pieces]), views)
  }

  /** The place of a call, the same object each time. That of `?( )` is its expression's. */
  #site(node: Node): Place {
    const { code } = this.#script
    const isPut = this.#script.builtinCalled(node) === '$$put'
    if (!this.#sites.has(node))
      this.#sites.set(node, code.placeOf(isPut ? node.start + '$$put(('.length : node.start))
    return this.#sites.get(node)!
  }

  #isWrite(node: Node): boolean {
    return node.type === 'Identifier' && node.name === 'write' && this.#script.isFree('write')
  }

  #text(call: CallExpression): Text {
    return this.#texts[Number(this.#script.code.textOf(call.arguments[0]))]
  }

  /** Whether `?( )` holds only a call that does its own writing. */
  #isPassed(call: CallExpression): boolean {
    const [inside] = call.arguments
    const name = inside.type === 'ParenthesizedExpression' && this.#script.builtinCalled(inside.expression)
    return name === 'include' || name === 'insert'
  }

  #followOutput(node: Node, before: Contexts): Contexts | undefined {
    const flow = this.#flow
    if (this.#isWrite(node))
      return flow.repeat(this.#site(node), before, (start) => flow.value(this.#site(node), start))
    const link = this.#script.linkCalls.get(node)
    if (link?.kind === 'include') return followInclude(this.#views, flow, link.target!, link, before)
    if (link?.target?.view) this.#views.follow(link.target.view, link)
    const call = node as CallExpression
    switch (this.#script.builtinCalled(node)) {
      case '$$text':
        return flow.text(this.#text(call), before)
      case '$$put':
        return this.#isPassed(call) ? before : flow.value(this.#site(node), before)
      case 'write':
      case 'insert':
        return call.arguments.reduce((contexts) => flow.value(this.#site(node), contexts), before)
      case 'section':
        flow.needText(this.#site(node).at, before, 'this section would start')
        this.#hasSections = true
        return before
    }
    return undefined
  }

  follow(start: Contexts): Contexts {
    return new Control(this.#script.code, this.#flow, (node, before) =>
      this.#followOutput(node, before),
    ).view(start)
  }

  #print(node: Node, value: string): string {
    const escapers = this.#flow.escapersAt(this.#site(node))
    return `$$out += ${emitPrint(spread(value, escapers), escapers, 'the value')}`
  }

  #onlyArgument(call: CallExpression, name: string): Node {
    if (call.arguments.length === 1) return call.arguments[0]
    return fail(this.#site(call), `${name} takes the name of a section, as in ${name}('head')`)
  }

  // In each edit, the value is worked out before `$$out +=` reads the output, to which it may add.
  #editCall(call: CallExpression, enclosing: Enclosing, links: Links, keyword: 'yield' | 'await'): void {
    const script = this.#script
    const { code } = script
    const name = script.builtinCalled(call)
    if (name === '$$text') code.replace(call.start, call.end, `$$out += ${quote(this.#text(call).text)}`)
    else if (name === '$$put') {
      const position = emitPosition(this.#positionOf(this.#site(call).at)).slice(0, -1)
      const escapers = this.#flow.escapersAt(this.#site(call))
      const settled = spread(enclosing ? '$$v' : waited('$$v', keyword), escapers)
      const text = emitQuickPrint(INSIDE, settled, escapers, 'the value')
      const statement = this.#isPassed(call) ? INSIDE : `$$v = ${text}, $$out += $$v`
      code.wrap(call, `${position}, ${statement}`, call.arguments[0])
    } else if (name === 'write') {
      const print = this.#print(call, '$$value')
      code.replace(
        call.start,
        call.callee.end,
        `((...$$values) => { for (const $$value of $$values) ${print} })`,
      )
    } else if (name === 'insert') {
      const argument = this.#onlyArgument(call, name)
      const section = links.section(code.textOf(argument), TOP.scope)
      code.replace(call.start, call.end, `void (${this.#print(call, section)})`)
    } else if (name === 'section') {
      code.wrap(call, `void ($$out = $$capture.switchTo(${INSIDE}, $$out))`, this.#onlyArgument(call, name))
    } else if (name === 'include') {
      const link = script.linkCalls.get(call)!
      const scope = `$$.includeScope(${TOP.scope}, ${INSIDE})`
      const output = waitedIn(
        enclosing,
        keyword,
        links.include(link.target!, this.#flow.contextsAt(link), scope),
      )
      script.wrapData(call, `void ($$v = ${output}, $$out += $$v)`)
    }
  }

  emit(links: Links): string {
    const script = this.#script
    const { code } = script
    const keyword = script.awaits ? 'await' : 'yield'
    const statements = script.emit(links, TOP.scope, this.#positionOf, true, (node, parent, enclosing) => {
      if (node.type === 'CallExpression') this.#editCall(node, enclosing, links, keyword)
      else if (this.#isWrite(node) && (parent.type !== 'CallExpression' || parent.callee !== node)) {
        const key = parent.type === 'Property' && parent.shorthand ? 'write: ' : ''
        code.replace(node.start, node.end, `${key}(($$value) => { ${this.#print(node, '$$value')} })`)
      } else if (node.type === 'ReturnStatement' && !enclosing) {
        if (node.argument) code.wrap(node, `$$.finish(${INSIDE});`, node.argument)
        else code.replace(node.start, node.end, 'break $$view;')
      } else if (node.type === 'TryStatement' && node.handler) {
        code.wrap(node, `{ const $$kept = $$out; ${INSIDE} }`)
        code.replace(node.handler.body.start + 1, node.handler.body.start + 1, ' $$out = $$kept;')
      }
    })
    const body = emitBody(
      [...script.preamble(keyword, TOP.scope), `$$view: { ${statements} }`],
      this.#source.file,
      this.#hasSections ? '$$capture.switchTo("content", $$out)' : '$$out',
    )
    const capture = this.#hasSections ? '  const $$capture = new $$.Capture($$page);\n' : ''
    const view = `($$scope, $$page) {\n${capture}${body}\n}\n`
    return script.awaits ? `export default async function ${view}` : `function* $$render${view}${DRIVER}`
  }
}
