import { finderTerms } from '../../model/finder.ts'
import { type Column, type ColumnType, isSameName, isStamped } from '../../model/schema.ts'
import type { App } from '../app.ts'
import type { ModelFiles } from '../models/definitions.ts'
import type { Database } from '../models/read.ts'

const quote = JSON.stringify

const COLUMN_TYPES: Record<ColumnType, string> = {
  integer: 'number',
  bigint: 'bigint',
  real: 'number',
  numeric: 'number',
  text: 'string',
  boolean: 'boolean',
  date: 'Date',
  json: 'unknown',
  blob: 'Uint8Array',
  any: 'string | number | Uint8Array',
}

/** With more columns than this, a finder for each pair of them would slow the editor down. */
const MOST_PAIRED = 24

function union(types: string[]): string {
  return types.join(' | ') || 'never'
}

function namesOf(columns: Column[]): string {
  return union(columns.map(({ name }) => quote(name)))
}

function isRequired(column: Column): boolean {
  return (
    !column.nullable &&
    column.default === undefined &&
    !column.generated &&
    !column.rowid &&
    !isStamped(column)
  )
}

/** For each column that refers to another table, the models whose rows it takes. */
function parentsOf({ meta }: ModelFiles, models: ModelFiles[]): string[] {
  return meta.columns.flatMap(({ name }) => {
    const tables = meta.foreignKeys?.filter(({ columns }) => columns.includes(name)) ?? []
    const parents = models.filter((model) =>
      tables.length > 0
        ? tables.some(({ table }) => isSameName(table, model.meta.name))
        : name === `${model.name}_id`,
    )
    return parents.length > 0 ? `${quote(name)}: ${union(parents.map((model) => quote(model.name)))}` : []
  })
}

function emitTable(model: ModelFiles, { models, finders }: Database): string[] {
  const { meta } = model
  const isWide = meta.columns.length > MOST_PAIRED
  const spellings = finders.flatMap((spelled) => {
    const terms = finderTerms(meta, spelled)
    const isNeeded = typeof terms !== 'string' && terms.length > (isWide ? 1 : 2)
    return isNeeded ? quote([spelled, terms.map(({ column }) => column)]) : []
  })
  return [
    `    ${quote(model.name)}: {`,
    '      columns: {',
    ...meta.columns.map(
      ({ name, type, generated, nullable }) =>
        `        ${generated ? 'readonly ' : ''}${quote(name)}: ${COLUMN_TYPES[type]}${nullable ? ' | null' : ''}`,
    ),
    '      }',
    `      key: ${quote(meta.key)}`,
    `      required: ${namesOf(meta.columns.filter(isRequired))}`,
    `      generated: ${namesOf(meta.columns.filter(({ generated }) => generated))}`,
    `      parents: {${parentsOf(model, models).join('; ')}}`,
    `      finders: ${union(spellings)}`,
    `      wide: ${isWide}`,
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
    ...app.database.models.flatMap((model) => emitTable(model, app.database)),
    '  }',
    '  interface Definitions {',
    ...defined.map(({ name }, i) => `    ${quote(name)}: Functions${i}`),
    '  }',
    '  interface Aliases {',
    ...defined.flatMap(({ name, alias }) => (alias ? `    ${quote(alias)}: ${quote(name)}` : [])),
    '  }',
    '}',
    '',
  ]
}
