// Reads one vocabulary file: JSON, which may have comments and trailing commas.
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser'
import { BRACES, type Forms, type Term } from '../../web/languages/vocabulary.ts'
import { fail, type Place, Report, type Source } from '../problem.ts'
import { categoriesOf } from './plurals.ts'

export interface Entry extends Place {
  term: Term
  /** The names in braces, in any of its forms. */
  placeholders: Set<string>
}

const NAME = /^[\p{L}\p{M}\p{N}_.-]+$/u

const SYNTAX: Record<string, string> = {
  InvalidSymbol: 'this is not JSON; put each name and each text in straight double quotes',
  PropertyNameExpected: 'a name in double quotes should come here',
  ValueExpected: 'a text in double quotes should come here',
  ColonExpected: 'a colon should come before this',
  CommaExpected: 'a comma should come before this; inside a text, write a double quote as \\"',
  CloseBraceExpected: 'a { is never closed; add }',
  CloseBracketExpected: 'a [ is never closed; add ]',
  EndOfFileExpected: 'this comes after the closing }; move it inside',
  UnexpectedEndOfComment: 'this comment is never closed; end it with */',
  UnexpectedEndOfString: 'this text is not closed on its line; end it with ", and write a line break as \\n',
  InvalidEscapeCharacter: 'this text has a backslash that escapes nothing; write \\\\ for one',
  InvalidUnicode: 'this text has a \\u without four hexadecimal digits; write the character itself',
  InvalidCharacter: 'this text has a tab or a control character; write a tab as \\t',
}

class Parser {
  readonly #source: Source
  readonly #language: string
  #placeholders = new Set<string>()

  constructor(source: Source, language: string) {
    this.#source = source
    this.#language = language
  }

  #fail({ offset }: Node, message: string): never {
    return fail({ source: this.#source, at: offset }, message)
  }

  /** An object's members. Names are compared as they look, however their accents are stored. */
  members(object: Node, report: Report): [name: string, key: Node, value: Node][] {
    const seen = new Map<string, Node>()
    return object.children!.map(({ children }) => {
      const [key, value] = children!
      const name = (key.value as string).normalize()
      const first = seen.get(name)
      if (first) {
        const line = this.#source.text.slice(0, first.offset).split('\n').length
        report.attempt(() => this.#fail(key, `${name} is already on line ${line}; remove one`))
      } else seen.set(name, key)
      return [name, key, value]
    })
  }

  #text(node: Node): string {
    if (node.type === 'null') return ''
    if (node.type !== 'string') this.#fail(node, 'this should be a text; put it in double quotes')
    const text = node.value as string
    for (const [written, name] of text.matchAll(BRACES)) {
      if (name) this.#placeholders.add(name)
      else if (written.length === 1) {
        const remedy = `write a placeholder as {name}, and the brace itself as ${written}${written}`
        this.#fail(node, `this text has a ${written} that is no part of a placeholder; ${remedy}`)
      }
    }
    return text
  }

  #forms(node: Node, type: Intl.PluralRuleType): Forms | '' {
    const language = this.#language
    const { all, needed } = categoriesOf(language, type)
    const kind = type === 'ordinal' ? 'an ordinal' : 'a plural'
    const forms: Record<string, string> = {}
    if (node.type === 'array') {
      const items = node.children!
      const order = items.length === all.length ? all : needed
      if (items.length !== order.length) {
        const wanted = `${needed.length} (${needed.join(', ')})`
        this.#fail(node, `this list has ${items.length} forms, but ${kind} in ${language} has ${wanted}`)
      }
      items.forEach((item, i) => (forms[order[i]] = this.#text(item)))
    } else {
      const report = new Report()
      for (const [name, key, value] of this.members(node, report)) {
        if (!all.some((category) => category === name) && !/^=(?:0|[1-9]\d*)$/.test(name)) {
          const remedy = `use ${all.join(', ')}, or an exact count such as "=0"`
          this.#fail(key, `${kind} in ${language} has no form called ${name}; ${remedy}`)
        }
        forms[name] = this.#text(value)
      }
      report.throwIfFailed()
    }
    if (Object.values(forms).every((text) => text === '')) return ''
    const lacking = needed.filter((category) => !forms[category])
    if (lacking.length > 0)
      this.#fail(node, `${kind} in ${language} needs the form ${lacking.join(' and the form ')}; add it`)
    const other = forms.other ?? forms[needed.at(-1)!]
    return { ...forms, other, ...(type === 'ordinal' && { isOrdinal: true }) }
  }

  #term(name: string, node: Node): Term {
    if (node.type !== 'object' && node.type !== 'array') return this.#text(node)
    const [key, inner] =
      (node.type === 'object' && node.children!.length === 1 && node.children![0].children) || []
    if (key?.value !== 'ordinal') return this.#forms(node, name === 'ordinal' ? 'ordinal' : 'cardinal')
    return inner.type === 'object' || inner.type === 'array'
      ? this.#forms(inner, 'ordinal')
      : this.#text(inner)
  }

  entry(name: string, key: Node, value: Node): Entry {
    if (!NAME.test(name))
      this.#fail(key, `${JSON.stringify(name)} cannot name a term; use letters, digits and _, with no space`)
    this.#placeholders = new Set()
    return {
      source: this.#source,
      at: key.offset,
      term: this.#term(name, value),
      placeholders: this.#placeholders,
    }
  }
}

/** A file's terms by name. One whose text is empty or null has yet to be translated, and is left out. */
export function parseVocabulary(source: Source, language: string): Map<string, Entry> {
  const errors: ParseError[] = []
  const tree = parseTree(source.text, errors, { allowTrailingComma: true, allowEmptyContent: true })
  // What follows the first mistake is seldom understood.
  for (const { error, offset } of errors)
    fail({ source, at: offset }, SYNTAX[printParseErrorCode(error)] ?? SYNTAX.InvalidSymbol)
  const entries = new Map<string, Entry>()
  if (!tree) return entries
  if (tree.type !== 'object')
    fail({ source, at: tree.offset }, 'a vocabulary is one object; write { "name": "text", ... }')
  const parser = new Parser(source, language)
  const report = new Report()
  for (const [name, key, value] of parser.members(tree, report)) {
    const entry = report.attempt(() => parser.entry(name, key, value))
    if (entry?.term) entries.set(name, entry)
  }
  report.throwIfFailed()
  return entries
}
