import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { parse as parseJsonc, type ParseError, printParseErrorCode } from 'jsonc-parser'
import { parse as parseToml, TomlError } from 'smol-toml'
import { WRANGLER_CONFIGS } from './files.ts'
import { BuildError, fail, type Place, type Source } from './problem.ts'
import { readSource } from './source.ts'

/** The settings that Rotas looks at. Wrangler itself checks their types. */
export interface WranglerSettings {
  name?: string
  main?: string
  vars?: Record<string, unknown>
  build?: { command?: string; watch_dir?: unknown }
  dev?: { host?: string; port?: number }
  assets?: {
    directory?: string
    binding?: string
    run_worker_first?: boolean | string[]
    html_handling?: string
  }
  d1_databases?: { binding: string; database_name?: string; database_id?: string; migrations_dir?: string }[]
  env?: Record<string, WranglerSettings>
  [other: string]: unknown
}

export interface Wrangler {
  source: Source
  settings: WranglerSettings
  /** Where the first of these keys that the file has stands, or else its start. */
  placeOf(...keys: string[]): Place
}

function parse(source: Source): WranglerSettings {
  if (!source.file.endsWith('.toml')) {
    const errors: ParseError[] = []
    const settings = parseJsonc(source.text, errors, { allowTrailingComma: true }) as WranglerSettings | null
    if (errors.length === 0) return settings ?? {}
    fail(
      { source, at: errors[0].offset },
      `this is not JSON (${printParseErrorCode(errors[0].error)}); mend it`,
    )
  }
  try {
    return parseToml(source.text) as WranglerSettings
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    const { line, column, message } = error
    const excerpt = source.text.split('\n')[line - 1]
    throw new BuildError([
      { file: source.file, line, column, message: `${message.split('\n')[0]}; mend it`, excerpt },
    ])
  }
}

/** Reads wrangler's settings, if the app has any. */
export function readWrangler(root: string): Wrangler | undefined {
  const file = WRANGLER_CONFIGS.find((each) => existsSync(join(root, each)))
  if (!file) return undefined
  const source = readSource(root, file)
  const offsetOf = (key: string): number => source.text.search(new RegExp(`(?<!(?:#|//).*)\\b${key}\\b`))
  return {
    source,
    settings: parse(source),
    placeOf: (...keys) => ({ source, at: keys.map(offsetOf).find((at) => at >= 0) ?? 0 }),
  }
}
