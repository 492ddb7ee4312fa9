// Follows the context through a view's TypeScript, whose blocks may span tags.
import type { Node } from 'oxc-parser'
import { type Contexts, type Flow, union } from '../../../cosmo/flow.ts'
import { childrenOf, isFunction, walk } from '../../walk.ts'
import type { Code } from '../script/code.ts'

/** The contexts after a node that gives output, or `undefined` for any other. */
type FollowOutput = (node: Node, before: Contexts) => Contexts | undefined

/** A `break`, `continue` or `return` that has not yet reached its end. */
interface Jump {
  kind: string
  label: string | undefined
  contexts: Contexts
}

export class Control {
  readonly #code: Code
  readonly #flow: Flow
  readonly #output: FollowOutput
  /** A named function prints where it is called, not where it is written. */
  readonly #named = new Map<string, Node[]>()
  readonly #running = new Set<Node>()
  #jumps: Jump[] = []

  constructor(code: Code, flow: Flow, output: FollowOutput) {
    this.#code = code
    this.#flow = flow
    this.#output = output
    walk(code.body, (node) => {
      const value =
        node.type === 'VariableDeclarator' ? node.init : node.type === 'FunctionDeclaration' ? node : null
      const { id } = node as Node & { id?: Node }
      if (isFunction(value) && id?.type === 'Identifier')
        this.#named.set(id.name, [...(this.#named.get(id.name) ?? []), value])
    })
  }

  /** The contexts in which the view may end. */
  view(start: Contexts): Contexts {
    return this.#landing(
      () => this.#follow(this.#code.body, start),
      () => true,
    )
  }

  /** Adds, to the contexts after some code, those of the jumps in it that end here. */
  #landing(follow: () => Contexts, endsHere: (jump: Jump) => boolean): Contexts {
    const outer = this.#jumps
    this.#jumps = []
    const after = follow()
    const landed = this.#jumps.filter(endsHere)
    this.#jumps = [...outer, ...this.#jumps.filter((jump) => !landed.includes(jump) || jump.label)]
    return union(after, ...landed.map(({ contexts }) => contexts))
  }

  #inOrder(nodes: (Node | null)[], before: Contexts): Contexts {
    return nodes.reduce((contexts, node) => this.#follow(node, contexts), before)
  }

  #call(fn: Node, before: Contexts): Contexts {
    // A function that calls itself is taken to leave the context as it found it.
    if (this.#running.has(fn)) return before
    this.#running.add(fn)
    const after = this.#flow.once(fn, before, (start) =>
      this.#landing(
        () => this.#follow((fn as Node & { body: Node | null }).body, start),
        () => true,
      ),
    )
    this.#running.delete(fn)
    return after
  }

  #repeat(node: Node, before: Contexts, pass: (before: Contexts) => Contexts): Contexts {
    return this.#flow.repeat(this.#code.placeOf(node.start), before, pass)
  }

  #breakable(follow: () => Contexts): Contexts {
    return this.#landing(follow, ({ kind, label }) => kind === 'BreakStatement' && !label)
  }

  #loop(node: Node, before: Contexts): Contexts {
    const pass = (start: Contexts): Contexts =>
      this.#landing(
        () => this.#inOrder(childrenOf(node), start),
        ({ kind }) => kind === 'ContinueStatement',
      )
    return this.#breakable(() => this.#repeat(node, before, pass))
  }

  #switch(node: Extract<Node, { type: 'SwitchStatement' }>, before: Contexts): Contexts {
    const start = this.#follow(node.discriminant, before)
    const last = node.cases.reduce<Contexts>((fallen, each) => this.#follow(each, union(start, fallen)), [])
    return node.cases.some(({ test }) => !test) ? last : union(start, last)
  }

  #follow(node: Node | null, before: Contexts): Contexts {
    if (!node) return before
    switch (node.type) {
      case 'IfStatement':
      case 'ConditionalExpression': {
        const start = this.#follow(node.test, before)
        return union(this.#follow(node.consequent, start), this.#follow(node.alternate, start))
      }
      case 'LogicalExpression': {
        const start = this.#follow(node.left, before)
        return union(start, this.#follow(node.right, start))
      }
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        return this.#loop(node, before)
      case 'SwitchStatement':
        return this.#breakable(() => this.#switch(node, before))
      case 'LabeledStatement':
        return this.#landing(
          () => this.#follow(node.body, before),
          ({ label }) => label === node.label.name,
        )
      case 'TryStatement': {
        // A catch starts where the try did, since the output between them is dropped.
        const caught = node.handler ? this.#follow(node.handler, before) : []
        return this.#follow(node.finalizer, union(this.#follow(node.block, before), caught))
      }
      case 'BreakStatement':
      case 'ContinueStatement':
      case 'ReturnStatement': {
        const label = node.type === 'ReturnStatement' ? undefined : node.label?.name
        this.#jumps.push({ kind: node.type, label, contexts: this.#inOrder(childrenOf(node), before) })
        return []
      }
      case 'ThrowStatement':
        this.#follow(node.argument, before)
        return []
      case 'FunctionDeclaration':
        return before
      case 'VariableDeclarator':
        return isFunction(node.init) ? before : this.#follow(node.init, before)
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.#repeat(node, before, (start) => this.#call(node, start))
      case 'Identifier': {
        // A function that is passed on, as to forEach, may run any number of times.
        const functions = this.#named.get(node.name)
        if (!functions) return this.#output(node, before) ?? before
        return this.#repeat(node, before, (start) => union(...functions.map((fn) => this.#call(fn, start))))
      }
      case 'CallExpression': {
        const { callee } = node
        const isByName = callee.type === 'Identifier'
        const start = this.#inOrder(isByName ? node.arguments : childrenOf(node), before)
        const functions = isByName ? this.#named.get(callee.name) : undefined
        if (functions) return union(...functions.map((fn) => this.#call(fn, start)))
        return this.#output(node, start) ?? start
      }
      default:
        return this.#inOrder(childrenOf(node), before)
    }
  }
}
