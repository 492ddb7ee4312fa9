import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { FORMATS } from '../model/formats.ts'
import type { Config } from '../web/config.ts'
import { LiteralReader, type Shape } from './literal.ts'
import { needExport, parseModule } from './module.ts'
import { fail, type Place } from './problem.ts'
import { LOCKS } from './routes/locks.ts'
import { LIMITS } from './routes/policy.ts'
import { readSource } from './source.ts'

const PREFIX: Shape = {
  matching: /^(?:\/(?!\.\.?(?:\/|$))[\w.~-]+)*$/,
  wanted: "a path such as '/blog', in ASCII and with no slash at its end, or '' for none",
}
const TEXT: Shape = { matching: /^[^\0]+$/, wanted: 'a string that is not empty' }

const APPLICATION: Record<string, Shape> = {
  settings: { each: 'data' },
  languages: { list: TEXT },
  addresses: {
    list: {
      keys: {
        matches: TEXT,
        starts: TEXT,
        ends: TEXT,
        contains: TEXT,
        pattern: TEXT,
        view: TEXT,
        controller: TEXT,
        layout: { either: [TEXT, 'boolean'] },
        locks: LOCKS,
        attributes: { each: 'data' },
      },
    },
  },
}

const SITE: Record<string, Shape> = {
  prefix: PREFIX,
  suffix: { matching: /^(?:\.[\w.-]*\w)?$/, wanted: "an extension such as '.html'" },
  limits: LIMITS,
  looseAddresses: 'boolean',
  applications: {
    each: {
      either: [PREFIX, { keys: { prefix: PREFIX, package: TEXT, locks: LOCKS, settings: { each: 'data' } } }],
    },
  },
  ...APPLICATION,
}

const DATABASE: Shape = {
  keys: {
    tablePrefix: 'string',
    logging: 'boolean',
    replicas: 'boolean',
    columns: { each: { each: Object.keys(FORMATS) } },
  },
}

/** The settings that each kind of bundle has. */
const KINDS = {
  root: { database: DATABASE, ...SITE },
  site: { domains: { list: TEXT }, ...SITE },
  application: APPLICATION,
}

export interface Settings {
  config: Config
  /** Where a setting's name stands, as in `placeOf('database', 'tablePrefix')`. An index in a list is text. */
  placeOf(...path: string[]): Place
}

export function noSettings(file: string): Settings {
  return { config: {}, placeOf: () => ({ source: { file, text: '' }, at: 0 }) }
}

/** Reads a bundle's rotas.config.ts, if there is one, from its source. `folder` is '' or ends in a slash. */
export function readConfig(root: string, folder = '', kind: keyof typeof KINDS = 'root'): Settings {
  const file = `${folder}rotas.config.ts`
  if (!existsSync(join(root, file))) return noSettings(file)
  const source = readSource(root, file)
  const module = parseModule(source)
  const remedy = 'write export default { ... } satisfies Config'
  needExport(module, ['default'], remedy)
  const exported = module.exports.get('default')!
  const reader = new LiteralReader(source)
  const value = exported.value ?? fail(exported, `the build reads this without running the file; ${remedy}`)
  return {
    config: reader.value(value, { keys: KINDS[kind] }, []) as Config,
    placeOf: (...path) => reader.places.get(JSON.stringify(path)) ?? { source, at: 0 },
  }
}
