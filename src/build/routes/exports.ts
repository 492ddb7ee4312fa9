import type { Expression } from 'oxc-parser'
import { type Export, type Module, stringOf, unwrap } from '../module.ts'
import { fail, type Place } from '../problem.ts'

const SYNTAXES = ['pattern', 'lua', 'glob'] as const
export type Syntax = 'template' | (typeof SYNTAXES)[number]

/** An address as a route file declares it. The place is that of its first character. */
export interface Declared extends Place {
  syntax: Syntax
  text: string
}

export interface RouteExports {
  /** Handlers by method, `ALL` included. */
  handlers: Map<string, Export>
  /** From `export const path`. */
  paths: Declared[] | undefined
  strictQuery: boolean
}

const METHOD = /^[A-Z][A-Z\d_-]*$/
const FUNCTIONS = ['ArrowFunctionExpression', 'FunctionExpression']
const COMMON_METHOD = /^(?:all|delete|get|head|options|patch|post|put)$/i
const NOT_A_FUNCTION = [
  'Literal',
  'TemplateLiteral',
  'ArrayExpression',
  'ObjectExpression',
  'UnaryExpression',
  'BinaryExpression',
  'NewExpression',
]
const PATH_FORMS =
  "write a literal: '/a/{b}', { pattern: '...' }, { lua: '...' }, { glob: '...' }, or a list of those"

/** Tells constants from handlers. No registered method has an underscore, so such a name must show a function. */
function isConstant(name: string, { source, value, declarator }: Export): boolean {
  if (!value) return false
  if (NOT_A_FUNCTION.includes(value.type) || source.text.startsWith('Object.freeze(', value.start))
    return true
  return name.includes('_') && declarator !== undefined && !FUNCTIONS.includes(value.type)
}

function handlersOf({ source, exports, starExport }: Module): Map<string, Export> {
  if (starExport)
    fail(starExport, "the build cannot see through export *; name each one, as in export { GET } from '...'")
  const handlers = new Map<string, Export>()
  for (const [name, exported] of exports) {
    if (!METHOD.test(name)) continue
    if (!isConstant(name, exported)) handlers.set(name, exported)
    else if (COMMON_METHOD.test(name))
      fail(exported, `${name} is not a function; write export const ${name} = (web) => ...`)
  }
  if (handlers.size > 0) return handlers

  const lead = 'this route file exports no handler'
  const [name, near] = [...exports].find(([each]) => COMMON_METHOD.test(each) || each === 'default') ?? []
  if (name === 'default') fail(near!, `${lead}; export this as GET, or as ALL for every method`)
  if (name)
    fail(near!, `${lead}; handlers are named in upper case, so rename ${name} to ${name.toUpperCase()}`)
  return fail(
    { source, at: 0 },
    `${lead}; add export const GET = (web) => ..., or start the file's name with _ if it is no route`,
  )
}

function pathsOf({ source }: Module, exported: Export): Declared[] {
  const refuse = (at: number): never =>
    fail({ source, at }, `the build reads path without running this file; ${PATH_FORMS}`)
  const declared = (syntax: Syntax, node: Expression): Declared => {
    const text = stringOf(unwrap(node)) ?? refuse(node.start)
    return { source, at: unwrap(node).start + 1, syntax, text }
  }
  const one = (node: Expression): Declared => {
    if (node.type !== 'ObjectExpression') return declared('template', node)
    const [property, extra] = node.properties
    if (property?.type !== 'Property' || property.computed || extra) return refuse(node.start)
    const { key } = property
    const name = key.type === 'Identifier' ? key.name : key.type === 'Literal' ? key.value : undefined
    return declared(SYNTAXES.find((syntax) => syntax === name) ?? refuse(key.start), property.value)
  }

  const value = exported.value ?? refuse(exported.at)
  if (value.type !== 'ArrayExpression') return [one(value)]
  if (value.elements.length === 0)
    fail({ source, at: value.start }, 'this list gives the route no address; add one')
  return value.elements.map((item) =>
    !item || item.type === 'SpreadElement' ? refuse(value.start) : one(unwrap(item)),
  )
}

export function routeExports(module: Module): RouteExports {
  const path = module.exports.get('path')
  const strict = module.exports.get('strictQuery')
  const strictQuery = strict?.value?.type === 'Literal' ? strict.value.value : strict ? undefined : false
  if (typeof strictQuery !== 'boolean')
    fail(strict!, 'the build reads strictQuery without running this file; write true or false')
  return { handlers: handlersOf(module), paths: path && pathsOf(module, path), strictQuery }
}

/** The template in a handler's `Handler<'...'>` annotation, if it has one. */
export function annotationOf({ source, declarator }: Export): (Place & { text: string }) | undefined {
  const type = declarator?.id.typeAnnotation?.typeAnnotation
  if (
    type?.type !== 'TSTypeReference' ||
    type.typeName.type !== 'Identifier' ||
    type.typeName.name !== 'Handler'
  )
    return undefined
  const argument = type.typeArguments?.params[0]
  const text = argument?.type === 'TSLiteralType' ? stringOf(argument.literal) : undefined
  return text === undefined ? undefined : { source, at: argument!.start + 1, text }
}
