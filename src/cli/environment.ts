import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parseEnv } from 'node:util'
import { listMigrations } from '../build/models/migrations.ts'
import { fail, failFile } from '../build/problem.ts'
import { readSource } from '../build/source.ts'
import { readWrangler, type WranglerSettings } from '../build/wrangler.ts'
import { UsageError } from './error.ts'

export type Database = NonNullable<WranglerSettings['d1_databases']>[number] & { jurisdiction?: string }

/** One of wrangler's environments, or the top of its settings. */
export interface Environment {
  /** The flags that give every wrangler command the settings that were read here. */
  flags: string[]
  /** Whether wrangler runs the build itself. */
  hasBuildCommand: boolean
  /** The databases that have migrations. Any other is left to `wrangler deploy`, which creates it. */
  databases: Database[]
}

/** The environment that wrangler would choose with no `--env`. */
function defaultEnvironment(root: string): string | undefined {
  const files = ['.env.local', '.env'].filter((file) => existsSync(join(root, file)))
  const sources = [process.env, ...files.map((file) => parseEnv(readSource(root, file).text))]
  return sources.map((variables) => variables.CLOUDFLARE_ENV).find((name) => name !== undefined)
}

function sectionOf(settings: WranglerSettings, name: string | undefined, file: string): WranglerSettings {
  if (!name) return settings
  const names = Object.keys(settings.env ?? {})
  if (names.includes(name)) return settings.env![name]
  const remedy = names.length > 0 ? `choose ${names.join(' or ')}` : `add env.${name} to it`
  throw new UsageError(`${file} has no environment ${name}; ${remedy}`)
}

/** Chooses the environment as wrangler would, and checks its databases. Nothing here reaches Cloudflare. */
export function readEnvironment(root: string, chosen: string | undefined): Environment {
  const { source, settings, placeOf } =
    readWrangler(root) ?? failFile('wrangler.toml', `there is no such file in ${root}; run this in an app`)
  const { file } = source
  const name = chosen ?? defaultEnvironment(root)
  const section = sectionOf(settings, name, file)
  const bindings = section?.d1_databases ?? []
  if (!Array.isArray(bindings) || bindings.some((each) => typeof each?.binding !== 'string'))
    fail(placeOf('d1_databases'), 'd1_databases must be a list of databases, each with its binding; mend it')

  const migrations = listMigrations(root)
  if (migrations.length > 0 && !bindings.some(({ binding }) => binding === 'DB')) {
    const where = name ? `env.${name}.d1_databases, since environments inherit none` : 'd1_databases'
    failFile(file, `the app has migrations but no D1 binding called DB; add one to ${where}`)
  }
  // To wrangler, migrations/ is every database's unless it names another folder. Here it is only DB's.
  const databases = bindings.filter(({ binding, migrations_dir: folder }) =>
    folder ? existsSync(resolve(root, folder)) : binding === 'DB' && migrations.length > 0,
  )
  // With no name, deploy keeps whatever is bound already, while migrations go to a name that wrangler guesses.
  const nameless = databases.find((database) => !database.database_name && !database.database_id)
  if (nameless) {
    fail(
      placeOf('d1_databases'),
      `the binding ${nameless.binding} does not say which database it is; give it a database_name (wrangler d1 list shows any that a deploy has made)`,
    )
  }
  return {
    flags: [`--config=${file}`, ...(name || settings.env ? [`--env=${name ?? ''}`] : [])],
    hasBuildCommand: !!(section?.build ?? settings.build)?.command,
    databases,
  }
}
