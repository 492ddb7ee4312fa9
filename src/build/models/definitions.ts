import { posix } from 'node:path'
import type { TableMeta } from '../../model/schema.ts'
import { type Module, needExport, stringOf, unwrap } from '../module.ts'
import { fail, failFile, type Place } from '../problem.ts'

/** A table, and the file under models/ that adds to it, if any does. */
export interface ModelFiles {
  /** The table's name without the prefix. */
  name: string
  meta: TableMeta
  file?: string
  /** That file's name, where it is not the model's. The model then answers to both. */
  alias?: string
}

/** The name in `export default model('name', ...)`, or failing that the file's. */
function tableNamedBy(module: Module): Place & { name: string } {
  const { source } = module
  const value = module.exports.get('default')?.value
  const argument = value?.type === 'CallExpression' ? value.arguments[0] : undefined
  const name = argument && argument.type !== 'SpreadElement' ? stringOf(unwrap(argument)) : undefined
  return name === undefined
    ? { source, at: 0, name: posix.parse(source.file).name }
    : { source, at: argument!.start, name }
}

/** Joins a file under models/ to its table. */
export function attachDefinition(module: Module, models: ModelFiles[], tablePrefix: string): void {
  needExport(
    module,
    ['default'],
    "write export default model('table', { ... }), or start the file's name with _",
  )
  const named = tableNamedBy(module)
  const model = models.find(({ name }) => name === named.name)
  if (!model) {
    const known = models.map(({ meta }) => meta.name).join(', ') || 'none'
    fail(
      named,
      `the model ${named.name} needs a table called ${tablePrefix}${named.name}, but migrations/ makes ${known}; add a migration or mend the name`,
    )
  }
  if (model.file) fail(named, `${model.file} defines the model ${named.name} too; merge the two files`)
  const { file } = module.source
  model.file = file
  const stem = posix.parse(file).name
  if (stem === model.name || stem === 'index') return
  if (models.some(({ name, alias }) => name === stem || alias === stem))
    failFile(
      file,
      `this file defines the model ${model.name}, but ${stem} is another model; rename the file or mend the name in it`,
    )
  model.alias = stem
}
