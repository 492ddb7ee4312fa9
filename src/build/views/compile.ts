import { statSync } from 'node:fs'
import { join, posix } from 'node:path'
import { emit, emitExpression, emitPosition } from '../../cosmo/emit.ts'
import { TemplateError } from '../../cosmo/error.ts'
import { parse } from '../../cosmo/parse.ts'
import type { Application, Node, Script } from '../../cosmo/tree.ts'
import { VIEW } from '../files.ts'
import { BuildError, fail, type Place, type Source } from '../problem.ts'
import { readSource } from '../source.ts'
import { parseMoonstalk } from './moonstalk.ts'
import { declareNames, marked, readScript } from './script.ts'

/** A view as a module. */
export interface CompiledView {
  source: Source
  code: string
  awaits: boolean
  readsInput: boolean
  /** Whether it names `content`, as a layout must. */
  usesContent: boolean
}

/** Where a view's module goes, below the output folder. */
export function viewModule(file: string): string {
  return `views/${file.replace(/[?#%]/g, encodeURIComponent)}.ts`
}

const READS_INPUT = /\bweb(?:\||\??\.|\[['"])input\b(?!\s*\()/

function parsePage(source: Source): Node[] {
  const { file, text } = source
  try {
    return parse(text, file, /^#!.*\n?/.exec(text)?.[0].length)
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error
    const { line, column, reason } = error
    throw new BuildError([{ file, line, column, message: reason, excerpt: text.split('\n')[line - 1] }])
  }
}

/** Compiles one view. `include` gives a view that this one includes, compiled. */
class ViewCompiler {
  readonly #view: CompiledView
  readonly #imports = new Map<string, string>()
  readonly #include: (name: string, place: Place) => CompiledView

  constructor(source: Source, include: (name: string, place: Place) => CompiledView) {
    this.#view = {
      source,
      code: '',
      awaits: false,
      readsInput: READS_INPUT.test(source.text),
      usesContent: false,
    }
    this.#include = include
  }

  compile(): CompiledView {
    const view = this.#view
    const body = view.source.file.endsWith('.op') ? this.#page() : this.#moonstalk()
    view.usesContent ||= /\$\$\.(?:lookup|variable)\(\$\$scope\d+, "content"\)/.test(body)
    const folder = posix.dirname(viewModule(view.source.file))
    view.code = [
      "import * as $$ from 'rotas/internal';",
      ...[...this.#imports].map(
        ([file, name]) =>
          `import ${name} from ${JSON.stringify(`./${posix.relative(folder, viewModule(file))}`)};`,
      ),
      ...(view.readsInput ? ['export const readsInput = true;'] : []),
      `export default ${view.awaits ? 'async ' : ''}function ($$scope0) {\n${body}\n}\n`,
    ].join('\n')
    return view
  }

  #page(): string {
    const { source } = this.#view
    const application = (node: Application, scope: string): string | undefined => {
      const name = node.target.type === 'name' ? node.target.name : undefined
      const place = { source, at: node.at }
      if (name === 'lua' && node.args)
        fail(place, 'code in a page is TypeScript, not Lua; write $ts{[[ ... ]]}')
      if (name === 'ts' && node.args) return this.#typescript(node, scope)
      if (name === 'if' && node.blocks.length === 0) {
        fail(place, '$if has no block; write $if{ ... }[[ ... ]], with no space before { or [[')
      }
      return name === 'include' && node.args ? this.#inclusion(node, scope) : undefined
    }
    return emit(parsePage(source), source.text, source.file, { application })
  }

  #inclusion({ at, args }: Application, scope: string): string {
    const place = { source: this.#view.source, at }
    const [name, record] = args!.fields.filter(({ key }) => !key).map(({ value }) => value)
    if (name?.type !== 'literal' || typeof name.value !== 'string') {
      fail(place, "includes are resolved by the build; name the file in quotes, as in $include{ '_card.op' }")
    }
    const included = this.#include(name.value, place)
    const { file } = included.source
    if (!this.#imports.has(file)) this.#imports.set(file, `$$view${this.#imports.size}`)
    this.#view.awaits ||= included.awaits
    this.#view.readsInput ||= included.readsInput
    this.#view.usesContent ||= included.usesContent
    const named = emitExpression({ type: 'table', fields: args!.fields.filter(({ key }) => key) }, scope)
    const isBare = args!.fields.length === 1
    const inner = isBare
      ? scope
      : `$$.includeScope(${scope}, ${record ? emitExpression(record, scope) : 'undefined'}, ${named})`
    return `$$out += ${included.awaits ? 'await ' : ''}${this.#imports.get(file)}(${inner});`
  }

  #typescript({ at, args }: Application, scope: string): string {
    const { source } = this.#view
    const code = args!.fields[0]?.value
    if (code?.type !== 'literal' || typeof code.value !== 'string' || args!.fields.length > 1) {
      fail({ source, at }, '$ts takes one piece of code; write $ts{[[ ... ]]}')
    }
    const body = marked(code.value, code.at!)
    const { names, defined, awaits } = readScript(source, body)
    this.#view.awaits ||= awaits
    const getters = [...defined].map((name) => `get ${name}() { return ${name} }`).join(', ')
    const block = `${declareNames(names, scope)}{ ${getters && `$$.share(${scope}, { ${getters} });`}${body}}`
    return `$$out += $$.printHtml(${awaits ? 'await (async ' : '('}() => { ${block} })(), "what $ts returned");`
  }

  #moonstalk(): string {
    const { source } = this.#view
    const script = ({ at, code, written }: Script): string => {
      if (written) return `${emitPosition(source.text, at)} $$write((${marked(code, at)}));`
      // Nothing may stand between a block and the word that continues it.
      const continues = /^\s*(?:else|case|default|catch|finally)\b/.test(code)
      return `${continues ? '' : emitPosition(source.text, at)} ${marked(code, at)}`
    }
    const nodes = parseMoonstalk(source)
    // The code is checked apart from the function's own braces, which an unclosed block would take as its own.
    const pieces = nodes.map((node) => (node.type === 'script' ? script(node) : '$$out;'))
    const { names, awaits } = readScript(source, pieces.join('\n'))
    this.#view.awaits = awaits
    names.delete('write')
    const write = 'var $$write = (value) => { $$out += $$.printHtml(value, "the value"); }, write = $$write;'
    return `  ${write} ${declareNames(names, '$$scope0')}\n${emit(nodes, source.text, source.file, { script })}`
  }
}

/** Compiles an app's views, each once, with all that they include. */
export class Views {
  readonly compiled = new Map<string, CompiledView>()
  readonly #root: string

  constructor(root: string) {
    this.#root = root
  }

  get(file: string, includers: string[] = []): CompiledView {
    let view = this.compiled.get(file)
    if (view) return view
    const chain = [...includers, file]
    view = new ViewCompiler(readSource(this.#root, file), (name, place) => {
      const included = this.#resolve(name, place)
      if (chain.includes(included))
        fail(place, `this include makes a cycle (${[...chain, included].join(' → ')}); remove one`)
      return this.get(included, chain)
    }).compile()
    this.compiled.set(file, view)
    return view
  }

  #resolve(name: string, place: Place): string {
    const path = posix.join(
      name.startsWith('/') ? 'routes' : posix.dirname(place.source.file),
      name.replaceAll('\\', '/'),
    )
    if (path.startsWith('../')) fail(place, `${name} is outside the app; move it under routes/`)
    const candidates = VIEW.test(path) ? [path] : [`${path}.op`, `${path}.html`]
    const found = candidates.find((file) =>
      statSync(join(this.#root, file), { throwIfNoEntry: false })?.isFile(),
    )
    return (
      found ??
      fail(
        place,
        `there is no ${candidates[0]} to include; add it, or mend the name, which is relative to this file`,
      )
    )
  }
}
