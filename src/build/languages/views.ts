// The code by which a view reaches `l`, `L` and `format`, in a site that has languages.
import type { Node } from 'oxc-parser'
import { quote } from '../../cosmo/emit/expression.ts'
import { type Application, describe, type Expression } from '../../cosmo/tree.ts'
import type { Place, Source } from '../problem.ts'
import type { Site } from '../site.ts'
import { vocabularyOf } from './emit.ts'
import type { SiteLanguages } from './languages.ts'
import { termsInCode } from './uses.ts'

const TERMS = /^(?:web\.)?[lL]$/

export class ViewLanguages {
  readonly #source: Source
  readonly #uses: SiteLanguages['uses']
  /** The arguments that say whose vocabularies apply. */
  readonly #whose: string
  /** Where the application that is being emitted starts. */
  #at = 0

  /** `usual` is the view itself, or the one of which it is a version. */
  constructor(site: Pick<Site, 'tree' | 'languages'>, source: Source, usual: string) {
    this.#source = source
    this.#uses = site.languages!.uses
    this.#whose = `$$page.web, ${quote(vocabularyOf(site, usual))}`
  }

  /** Code for `l` or `L`. */
  terms(name: string): string | undefined {
    return name === 'l' || name === 'L' ? `$$.termsOf(${this.#whose}, ${name === 'L'})` : undefined
  }

  /** Code for an object that a view has by name. */
  object(name: string): string | undefined {
    return name === 'format' ? `$$.formatOf(${this.#whose})` : undefined
  }

  /** Code for `l` or `L` as a variable. The view's own data comes first. */
  variable(name: string, scope: string): string | undefined {
    return this.terms(name) && `($$.ownTerms(${scope}, ${quote(name)}) ?? ${this.terms(name)})`
  }

  noteCode(body: Node, placeOf: (offset: number) => Place): void {
    for (const [name, at] of termsInCode(body, true)) this.#uses.push([name, placeOf(at)])
  }

  noteApplication({ at, target, args }: Application): void {
    this.#at = at
    this.#note(target, args?.fields.find(({ key }) => !key)?.value)
  }

  /** Takes over a Cosmo expression that names terms. */
  expression(node: Expression, scope: string, value: (node: Expression) => string): string | undefined {
    if (node.type === 'call') this.#note(node.callee, node.args[0])
    if (node.type === 'name')
      return this.terms(String(node.name)) && `$$.ownTerms(${scope}, ${quote(node.name)})`
    if (node.type !== 'index') return undefined
    if (TERMS.test(describe(node))) return this.terms(describe(node).at(-1)!)
    const what = describe(node.object)
    if (!TERMS.test(what)) return undefined
    this.#note(node.object, node.key)
    const terms =
      node.object.type === 'name' ? `(${value(node.object)} ?? ${this.terms(what)})` : value(node.object)
    return `$$.term(${terms}, ${value(node.key)}, ${quote(what)})`
  }

  #note(owner: Expression, name: Expression | undefined): void {
    if (TERMS.test(describe(owner)) && name?.type === 'literal' && typeof name.value === 'string')
      this.#uses.push([name.value, { source: this.#source, at: this.#at }])
  }
}
