import type { ColumnType } from '../../model/schema.ts'
import { parsePattern } from '../../router/pattern/compile.ts'
import { parseTemplate } from '../../router/template/parse.ts'
import type { App } from '../app.ts'
import type { ModelFiles } from '../models/definitions.ts'
import type { Address } from '../routes/address.ts'

const quote = JSON.stringify

const COLUMN_TYPES: Record<ColumnType, string> = {
  integer: 'number',
  real: 'number',
  text: 'string',
  boolean: 'boolean',
  date: 'Date',
  json: 'unknown',
  blob: 'Uint8Array',
  any: 'string | number | Uint8Array',
}

const PAIRS = 'string[] | Record<string, string | string[]>'

function record(fields: [name: string, optional: boolean, type: string][]): string {
  const unique = new Map(
    fields.map(([name, optional, type]) => [name, `${quote(name)}${optional ? '?' : ''}: ${type}`]),
  )
  return unique.size > 0 ? `{ ${[...unique.values()].join('; ')} }` : '{}'
}

function templateTypes({ text, ints }: Address): { params: string; link: string } {
  const variables = parseTemplate(text).flatMap((part) =>
    typeof part === 'string'
      ? []
      : part.variables.map((variable, i) => ({
          ...variable,
          isNamed: /[?&;]/.test(part.operator),
          isRequired: i === 0 && (part.operator === '' || part.operator === '+'),
        })),
  )
  const params = record(
    variables.map(({ name, explode, isNamed, isRequired }) => {
      if (explode) return [name, isNamed, isNamed ? PAIRS : 'string[]']
      return [name, !isRequired, ints.includes(name) && !isNamed ? 'number' : 'string']
    }),
  )
  const link = record(
    variables
      .filter(({ name, isRequired }) => isRequired || ints.includes(name))
      .map(({ name, explode, isRequired }) => {
        const type = ints.includes(name) ? 'number' : 'string | number'
        return [name, !isRequired, explode ? `readonly (${type})[]` : type]
      }),
  )
  return { params, link }
}

function addressTypes(address: Address): { params: string; link?: string } {
  if (address.syntax === 'template') return templateTypes(address)
  if (address.syntax === 'lua')
    return { params: /(?<!%|%b)\(\)/.test(address.text) ? '(string | number)[]' : 'string[]' }
  const tokens = address.syntax === 'pattern' ? parsePattern(address.text) : []
  const parameters = tokens.filter((token) => typeof token !== 'string')
  return {
    params: record(
      parameters.map(({ name, optional }) =>
        name === '*' ? ['splat', false, 'string[]'] : [name, optional, 'string'],
      ),
    ),
  }
}

/** `[id=int].ts` and `[id].ts` in one folder have the same template, which then has the types of both. */
function emitRoutes({ routes }: App): string[] {
  const addresses = Map.groupBy(
    routes.flatMap((route) => route.addresses),
    ({ text }) => text,
  )
  return [...addresses].map(([text, same]) => {
    const types = same.map(addressTypes)
    const union = (list: string[]): string => [...new Set(list)].join(' | ')
    const link = union(types.flatMap((each) => each.link ?? []))
    return `    ${quote(text)}: { params: ${union(types.map(({ params }) => params))}${link && `; link: ${link}`} }`
  })
}

function emitTable({ meta, nullable, required }: ModelFiles): string[] {
  return [
    `    ${quote(meta.name)}: {`,
    '      columns: {',
    ...meta.columns.map(
      ({ name, type, generated }) =>
        `        ${generated ? 'readonly ' : ''}${quote(name)}: ${COLUMN_TYPES[type]}${nullable.includes(name) ? ' | null' : ''}`,
    ),
    '      }',
    `      required: ${required.map((name) => quote(name)).join(' | ') || 'never'}`,
    '    }',
  ]
}

/**
 * An interface, not an alias: inference looks inside an object literal's type, and would then find that a
 * finder which maps over its own rows depends on itself.
 */
function emitFunctions({ file }: ModelFiles, i: number): string[] {
  const module = quote(`../${file!.replace(/\.(m?)ts(x?)$/, '.$1js$2')}`)
  return [
    `type Literal${i} = (typeof import(${module}))['default']['methods']`,
    `interface Functions${i} extends Literal${i} {}`,
    '',
  ]
}

/** Declarations that type the app's params, links, bindings and rows. */
export function emitTypes(app: App): string {
  const defined = app.models.filter(({ file }) => file)
  return [
    '// Written by rotas build.',
    "import type {} from 'rotas'",
    "import type {} from 'rotas/model'",
    '',
    ...defined.flatMap(emitFunctions),
    'declare global {',
    '  namespace Cloudflare {',
    '    interface Env {}',
    '  }',
    '}',
    '',
    "declare module 'rotas' {",
    '  interface Env extends Cloudflare.Env {}',
    '  interface Routes {',
    ...emitRoutes(app),
    '  }',
    '}',
    '',
    "declare module 'rotas/model' {",
    '  interface Tables {',
    ...app.models.flatMap(emitTable),
    '  }',
    '  interface Definitions {',
    ...defined.map(({ meta }, i) => `    ${quote(meta.name)}: Functions${i}`),
    '  }',
    '}',
    '',
  ].join('\n')
}
