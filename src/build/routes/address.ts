import { globSteps } from '../../router/glob.ts'
import { luaPrefix, parseLua } from '../../router/lua/parse.ts'
import { PatternError } from '../../router/matcher.ts'
import { parsePattern, patternForms, patternSteps } from '../../router/pattern/compile.ts'
import { prefixOf } from '../../router/steps/prefix.ts'
import type { Step } from '../../router/steps/step.ts'
import type { Form } from '../../router/table/form.ts'
import {
  type CompiledTemplate,
  compileTemplate,
  type TemplateOptions,
} from '../../router/template/compile.ts'
import { namesOf, templateForms } from '../../router/template/forms.ts'
import { parseTemplate } from '../../router/template/parse.ts'
import { fail } from '../problem.ts'
import type { Declared, Syntax } from './exports.ts'
import { luaSegments, type Segment, stepSegments } from './specificity.ts'

/** What the trie leaves to a matcher: one of the functions in `rotas/internal`, and its first argument. */
export interface CheckData {
  matcher: 'matchQuery' | 'matchTemplate' | 'matchPath' | 'matchLuaPath'
  data: unknown
}

interface Compiled {
  forms: Form[]
  /** Whether the forms are only prefixes. */
  open: boolean
  check: CheckData | undefined
  segments: Segment[]
  /** Two addresses with the same signature match the same URLs. */
  signature: string
  /** Whether it refuses some queries. */
  fussy: boolean
}

/** A declared address, compiled. */
export interface Address extends Declared, Compiled {
  ints: readonly string[]
}

/** JSON without the names of variables, which do not change what matches. */
function shapeOf(data: unknown): string {
  return JSON.stringify(data, (key, value: unknown) => (key === 'name' ? undefined : value))
}

/** The order of a query's names does not change what matches. */
function querySignature(query: CompiledTemplate['query']): string {
  if (Array.isArray(query)) return shapeOf(query)
  const names = query.strict ? query.variables.map((variable) => JSON.stringify(variable)) : []
  return [query.strict, ...names, ...query.required.map(({ name, steps }) => name + shapeOf(steps))]
    .sort()
    .join()
}

function leftTo(check: CheckData, prefix: Form, segments: Segment[]): Compiled {
  return {
    forms: [prefix],
    open: true,
    check,
    segments,
    signature: shapeOf(check),
    fussy: false,
  }
}

function leftToSteps(steps: Step<string>[]): Compiled {
  return leftTo({ matcher: 'matchPath', data: steps }, prefixOf(steps), stepSegments(steps))
}

function template(text: string, options: TemplateOptions): Compiled {
  const parts = parseTemplate(text)
  const compiled = compileTemplate(parts, options)
  const { path, query } = compiled
  const forms = templateForms(parts, options.ints)
  const fussy = Array.isArray(query) || query.strict || query.required.length > 0
  const segments = stepSegments(path)
  const repeats = namesOf(parts).length - new Set(namesOf(parts)).size
  const signature = shapeOf(forms ?? [path, repeats]) + (fussy ? querySignature(query) : '')
  if (!forms || Array.isArray(query)) {
    return {
      ...leftTo({ matcher: 'matchTemplate', data: compiled }, prefixOf(path), segments),
      signature,
      fussy,
    }
  }
  const check: CheckData | undefined =
    fussy || query.variables.length > 0 ? { matcher: 'matchQuery', data: query } : undefined
  return { forms, open: false, check, segments, signature, fussy }
}

function pattern(text: string): Compiled {
  const tokens = parsePattern(text)
  const compiled = leftToSteps(patternSteps(tokens))
  const forms = patternForms(tokens)
  if (!forms) return compiled
  // Every second form is the one without the extra slash, by which a pattern can equal a template.
  return {
    ...compiled,
    forms,
    open: false,
    check: undefined,
    signature: shapeOf(forms.filter((_, i) => i % 2 === 1)),
  }
}

function lua(text: string): Compiled {
  const data = { ...parseLua(text), atStart: true, atEnd: true }
  return leftTo({ matcher: 'matchLuaPath', data }, [luaPrefix(data)], luaSegments(data))
}

const COMPILERS = { template, pattern, lua, glob: (text: string) => leftToSteps(globSteps(text)) }

/** How each syntax can start, and still match a path. */
const STARTS = { template: /^\{?\//, pattern: /^\//, glob: /^[/*]/, lua: /^\^?\(*(?:[/.%[]|.[*?-])/ }

export function compileAddress(declared: Declared, options: TemplateOptions): Address {
  const { source, at, syntax, text } = declared
  if (!STARTS[syntax].test(text)) fail(declared, `an address starts with /; write '/${text}'`)
  try {
    return { ...declared, ...COMPILERS[syntax](text, options), ints: options.ints ?? [] }
  } catch (error) {
    if (!(error instanceof PatternError)) throw error
    return fail({ source, at: at + error.offset }, error.reason)
  }
}

/** An address as lists and messages show it. */
export function labelOf({ syntax, text }: Declared): string {
  return syntax === 'template' ? text : `${syntax}:${text}`
}

export function escapeLua(text: string): string {
  return text.replace(/[$%()*+.?[\]^-]/g, '%$&')
}

/** An application's address, as it is below the prefix at which a site has that application. */
export function below(prefix: string, syntax: Syntax, text: string): string {
  if (prefix === '') return text
  if (syntax === 'lua')
    return (
      escapeLua(prefix) +
      text
        .replace(/^\^/, '')
        .replace(/^\/\$?$/, '')
        .replace(/^(?=[(.%[])/, '%f[/]')
    )
  return prefix + text.replace(/^\/(?=$|\{\?)/, '').replace(/^\*/, '/*')
}
