import type { ColumnType } from '../../model/schema.ts'
import type { App } from '../app.ts'
import type { ModelFiles } from '../models/definitions.ts'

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

/** The lines that declare the app's tables and their functions. */
export function emitModelTypes(app: App): string[] {
  const defined = app.database.models.filter(({ file }) => file)
  return [
    ...defined.flatMap(emitFunctions),
    "declare module 'rotas/model' {",
    '  interface Tables {',
    ...app.database.models.flatMap(emitTable),
    '  }',
    '  interface Definitions {',
    ...defined.map(({ meta }, i) => `    ${quote(meta.name)}: Functions${i}`),
    '  }',
    '}',
    '',
  ]
}
