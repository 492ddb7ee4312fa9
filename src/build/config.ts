import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { FORMATS } from '../model/introspect.ts'
import type { Config } from '../web/config.ts'
import { LiteralReader, type Shape } from './literal.ts'
import { needExport, parseModule } from './module.ts'
import { fail, type Place } from './problem.ts'
import { LIMITS } from './routes/policy.ts'
import { readSource } from './source.ts'

const FILE = 'rotas.config.ts'

const SHAPE: Shape = {
  keys: {
    prefix: {
      matching: /^(?:\/(?!\.\.?(?:\/|$))[\w.~-]+)*$/,
      wanted: "a path such as '/blog', in ASCII and with no slash at its end",
    },
    suffix: { matching: /^(?:\.[\w.-]*\w)?$/, wanted: "an extension such as '.html'" },
    limits: LIMITS,
    database: {
      keys: {
        tablePrefix: 'string',
        logging: 'boolean',
        replicas: 'boolean',
        columns: { each: { each: Object.keys(FORMATS) } },
      },
    },
  },
}

export interface Settings {
  config: Config
  /** Where a setting's name stands, as in `placeOf('database', 'tablePrefix')`. */
  placeOf(...path: string[]): Place
}

/** Reads rotas.config.ts, if there is one, from its source. */
export function readConfig(root: string): Settings {
  const source = existsSync(join(root, FILE)) ? readSource(root, FILE) : undefined
  const start = { source: source ?? { file: FILE, text: '' }, at: 0 }
  if (!source) return { config: {}, placeOf: () => start }
  const module = parseModule(source)
  const remedy = 'write export default { ... } satisfies Config'
  needExport(module, ['default'], remedy)
  const exported = module.exports.get('default')!
  const reader = new LiteralReader(source)
  const value = exported.value ?? fail(exported, `the build reads this without running the file; ${remedy}`)
  return {
    config: reader.value(value, SHAPE, []) as Config,
    placeOf: (...path) => reader.places.get(JSON.stringify(path)) ?? start,
  }
}
