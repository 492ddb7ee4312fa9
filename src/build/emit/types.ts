import { parsePattern } from '../../router/pattern/compile.ts'
import { parseTemplate } from '../../router/template/parse.ts'
import type { App } from '../app.ts'
import { emitTermTypes } from '../languages/emit.ts'
import type { Address } from '../routes/address.ts'
import { emitModelTypes } from './model-types.ts'

const quote = JSON.stringify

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
function emitRoutes({ sites }: App): string[] {
  const addresses = Map.groupBy(
    sites.flatMap(({ routes }) => routes.flatMap((route) => [...route.addresses, ...route.written])),
    ({ text }) => text,
  )
  return [...addresses].map(([text, same]) => {
    const types = same.map(addressTypes)
    const union = (list: string[]): string => [...new Set(list)].join(' | ')
    const link = union(types.flatMap((each) => each.link ?? []))
    return `    ${quote(text)}: { params: ${union(types.map(({ params }) => params))}${link && `; link: ${link}`} }`
  })
}

/** For code that imports the built app, as to mount it in another. */
export const WORKER_TYPES = `// Written by rotas build.
declare const app: { fetch(request: Request, env?: unknown, ctx?: unknown): Response | Promise<Response> }
export default app
`

/** Declarations that type the app's params, links, bindings and rows. */
export function emitTypes(app: App): string {
  return [
    '// Written by rotas build.',
    "import type { Web } from 'rotas'",
    "import type {} from 'rotas/model'",
    '',
    'declare global {',
    '  namespace Cloudflare {',
    '    interface Env {}',
    '  }',
    '}',
    '',
    "declare module 'hono' {",
    '  interface ContextVariableMap {',
    '    web: Web',
    '  }',
    '}',
    '',
    "declare module 'rotas' {",
    '  interface Env extends Cloudflare.Env {}',
    '  interface Routes {',
    ...emitRoutes(app),
    '  }',
    ...emitTermTypes(app.sites),
    '}',
    '',
    ...emitModelTypes(app),
  ].join('\n')
}
